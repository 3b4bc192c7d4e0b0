//! The table of formats, and of the settings that each supports.

use std::path::Path;

use super::names::has_extension;
use crate::message::{Hint, message};
use crate::{Error, ErrorKind, Result};

/// A kind of file that an item is exported to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An animated PNG, with exact colours and alpha, timed to the millisecond.
    Apng,
    /// A GIF, which has at most 256 colours in an output frame, no translucency, and no output
    /// frame under 20 ms.
    Gif,
    /// A sprite sheet: JSON in Aseprite's array layout, and a PNG of the output frames beside it.
    Sheet,
    /// A folder with a PNG for each output frame, and their timing in `frames.json`.
    Frames,
    /// A folder with each of the item's stored images as a palette PNG.
    Pages,
    /// Aseprite's own file, with tags, durations, the origin and the hitboxes.
    Aseprite,
    /// The item's colours as a GIMP palette, which Aseprite reads too.
    Gpl,
    /// The item's colours as a JASC palette.
    JascPal,
    /// The item's first 256 colours as an Adobe colour table.
    Act,
    /// A PNG with a captioned picture of each animation.
    Contact,
}

/// A setting, or a group of settings, that only some formats support.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// Which animation or frame shows, how fast, and whether it is mirrored.
    Playback,
    /// The view, the backdrop and the hitboxes.
    Picture,
    Scale,
    Fine,
    Ticks,
    Untrimmed,
    EveryFrame,
    Indexed,
    Loops,
    PageSize,
    /// The layout, the padding, the extrusion and the sides of a sheet.
    Packing,
    Engine,
}

/// What the path of an export names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    File,
    /// A file that may have further files beside it.
    MainFile,
    Folder,
}

struct Row {
    format: Format,
    /// The format's name, followed by its aliases.
    names: &'static [&'static str],
    /// The extensions that select this format. The first is the one that is written.
    extensions: &'static [&'static str],
    noun: &'static str,
    target: Target,
    has_tags: bool,
    settings: &'static [Setting],
}

const fn palette(format: Format, name: &'static [&'static str], noun: &'static str) -> Row {
    Row {
        format,
        names: name,
        extensions: name,
        noun,
        target: Target::File,
        has_tags: false,
        settings: &[],
    }
}

#[rustfmt::skip]
const TABLE: [Row; 10] = {
    use Setting::*;
    [
        Row {
            format: Format::Apng, names: &["apng"], extensions: &["apng"], noun: "an APNG",
            target: Target::File, has_tags: false,
            settings: &[Playback, Picture, Scale, Fine, Ticks, Untrimmed, Indexed, Loops],
        },
        Row {
            format: Format::Gif, names: &["gif"], extensions: &["gif"], noun: "a GIF",
            target: Target::File, has_tags: false,
            settings: &[Playback, Picture, Scale, Fine, Ticks, Untrimmed, Loops],
        },
        Row {
            format: Format::Sheet, names: &["json", "sheet"], extensions: &["json"], noun: "a sheet",
            target: Target::MainFile, has_tags: true,
            settings: &[Playback, Picture, Scale, Fine, Ticks, Untrimmed, EveryFrame, Indexed, PageSize, Packing, Engine],
        },
        Row {
            format: Format::Frames, names: &["frames"], extensions: &[], noun: "a folder of frames",
            target: Target::Folder, has_tags: true,
            settings: &[Playback, Picture, Scale, Fine, Ticks, Untrimmed, EveryFrame, Indexed],
        },
        Row {
            format: Format::Pages, names: &["pages"], extensions: &[], noun: "a folder of stored pages",
            target: Target::Folder, has_tags: false,
            settings: &[Scale, Untrimmed, Indexed],
        },
        Row {
            format: Format::Aseprite, names: &["aseprite", "ase"], extensions: &["aseprite", "ase"], noun: "an Aseprite file",
            target: Target::File, has_tags: true,
            settings: &[Playback, Picture, Scale, Fine, Ticks, Untrimmed, EveryFrame, Indexed],
        },
        palette(Format::Gpl, &["gpl"], "a GIMP palette"),
        palette(Format::JascPal, &["pal"], "a JASC palette"),
        palette(Format::Act, &["act"], "a Photoshop palette"),
        Row {
            format: Format::Contact, names: &["contact"], extensions: &[], noun: "a contact sheet",
            target: Target::MainFile, has_tags: false,
            settings: &[Playback, Picture, Scale, EveryFrame, PageSize],
        },
    ]
};

impl Format {
    fn row(self) -> &'static Row {
        let row = TABLE.iter().find(|row| row.format == self);
        row.expect("each format has a row")
    }

    /// Returns every format.
    #[doc(hidden)]
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.format)
    }

    /// Returns the extension of the format's main file, such as `gif`, or `""` for a folder.
    pub fn extension(self) -> &'static str {
        match self {
            // A name that ends in .png does not say that this format is meant.
            Self::Contact => "png",
            _ => self.row().extensions.first().copied().unwrap_or_default(),
        }
    }

    /// Returns the format that the extension of `path` stands for, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let is_its = |extension: &&str| has_extension(path.as_ref(), extension);
        Self::all().find(|format| format.row().extensions.iter().any(is_its))
    }

    /// Returns the format's name, followed by its aliases.
    #[doc(hidden)]
    pub fn names(self) -> &'static [&'static str] {
        self.row().names
    }

    /// Returns whether the format can hold several animations, each under a name.
    #[doc(hidden)]
    pub fn has_tags(self) -> bool {
        self.row().has_tags
    }

    /// Returns whether the format supports `setting`.
    #[doc(hidden)]
    pub fn takes(self, setting: Setting) -> bool {
        self.row().settings.contains(&setting)
    }

    /// Checks that the format supports `setting`.
    ///
    /// # Errors
    /// Fails if the format would ignore the setting. The error names `option` as its source.
    #[doc(hidden)]
    pub fn require(self, setting: Setting, option: &'static str) -> Result<()> {
        if self.takes(setting) {
            return Ok(());
        }
        let suited = Self::all().filter(|format| format.takes(setting));
        let nouns = Vec::from_iter(suited.map(Self::noun));
        let nouns = match &nouns[..] {
            [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
            _ => nouns.concat(),
        };
        let problem = message!(
            Hint::option(option),
            format_args!(" is for {nouns}, and this is {}", self.noun())
        );
        Err(Error::new(ErrorKind::Argument, problem))
    }

    pub(super) fn noun(self) -> &'static str {
        self.row().noun
    }

    pub(super) fn target(self) -> Target {
        self.row().target
    }

    /// Returns whether the format has a JSON that lists its other files.
    pub(super) fn has_manifest(self) -> bool {
        matches!(self, Self::Sheet | Self::Frames)
    }
}
