//! Adapts a sheet to what each game engine needs.

mod godot;
mod love;
mod phaser;
mod pixi;

use std::collections::HashSet;
use std::path::Path;

use super::encode::Files;
use super::json::Document;
use super::names::{page_path, words};

/// A game engine that a sheet can be made for. The manual's `docs/engines.md` gives the code that
/// loads the sheet in each engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Phaser 3 and 4.
    Phaser,
    /// PixiJS 8.
    Pixi,
    /// Godot 4. The sheet comes with a `SpriteFrames` resource in a `.tres` file.
    Godot,
    /// LÖVE. The sheet comes with a Lua table in a `.lua` file.
    Love,
}

impl Engine {
    /// Returns the engine that the extension of `path` belongs to, in any letter case.
    #[doc(hidden)]
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        let is_its = |engine: &Self| {
            engine
                .extension()
                .is_some_and(|own| extension.eq_ignore_ascii_case(own))
        };
        [Self::Godot, Self::Love].into_iter().find(is_its)
    }

    pub(crate) fn extension(self) -> Option<&'static str> {
        match self {
            Self::Godot => Some("tres"),
            Self::Love => Some("lua"),
            Self::Phaser | Self::Pixi => None,
        }
    }

    /// Returns whether the engine reads trim data. Peachy, the usual importer for LÖVE, does not.
    pub(super) fn reads_trim(self) -> bool {
        self != Self::Love
    }

    /// Returns whether the engine reads more than one page. Peachy, LÖVE's usual importer, does
    /// not.
    pub(super) fn reads_pages(self) -> bool {
        self != Self::Love
    }

    /// Returns the sheet's JSON, followed by any other files that the engine needs.
    pub(super) fn files(self, mut document: Document, json: &Path) -> Files {
        let stem = json.file_stem().unwrap_or_default().to_string_lossy();
        // In Phaser and PixiJS, all of a game's animations or frames share one namespace.
        let prefix = match self {
            Self::Phaser | Self::Pixi => format!("{stem}-"),
            Self::Godot | Self::Love => String::new(),
        };
        rename_tags(&mut document, &prefix);
        let own = |text: String| {
            (
                page_path(json, 0, self.extension().unwrap_or_default()),
                text.into_bytes(),
            )
        };
        match self {
            Self::Phaser => vec![(json.to_owned(), phaser::json(&document, &stem))],
            Self::Pixi => pixi::files(document, &stem, json),
            Self::Godot => vec![
                (json.to_owned(), document.to_bytes()),
                own(godot::resource(&document)),
            ],
            Self::Love => vec![
                (json.to_owned(), document.to_bytes()),
                own(love::table(&document)),
            ],
        }
    }
}

/// Renames each tag to `prefix` and unique words joined by hyphens, which every engine accepts.
fn rename_tags(document: &mut Document, prefix: &str) {
    let mut taken = HashSet::new();
    for (number, tag) in document.meta.frame_tags.iter_mut().enumerate() {
        let mut name = Vec::from_iter(words(&tag.name)).join("-");
        while name.is_empty() || !taken.insert(name.clone()) {
            name = format!("{name}-{number}");
        }
        tag.name = format!("{prefix}{name}");
    }
}

/// Returns `text` as a double-quoted string literal that both Godot and Lua can read.
fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', r"\n").replace('\r', r"\r"))
}
