//! What each engine needs of a sheet.

mod godot;
mod love;
mod phaser;
mod pixi;

use std::collections::HashSet;
use std::path::Path;

use super::encode::Files;
use super::json::Document;
use super::names::{page_path, words};

/// An engine that a sheet can be made for. The manual gives the lines that load it there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Phaser 3 and 4.
    Phaser,
    /// PixiJS 8.
    Pixi,
    /// Godot 4. It also gets a `SpriteFrames` resource, as `.tres`.
    Godot,
    /// LÖVE. It also gets a Lua table, as `.lua`.
    Love,
}

impl Engine {
    /// The engine whose own kind of file `path` is, in any letter case.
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

    /// Peachy, the usual importer for LÖVE, does not.
    pub(super) fn reads_trim(self) -> bool {
        self != Self::Love
    }

    /// Nor does it read a second page.
    pub(super) fn reads_pages(self) -> bool {
        self != Self::Love
    }

    /// The JSON, and then any others.
    pub(super) fn files(self, mut document: Document, json: &Path) -> Files {
        let stem = json.file_stem().unwrap_or_default().to_string_lossy();
        // In these two, all of a game's animations or frames share one set of names.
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

/// Leaves words joined by hyphens, which every engine takes.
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

/// In double quotes, as both Godot and Lua read it.
fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', r"\n").replace('\r', r"\r"))
}
