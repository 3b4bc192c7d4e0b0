//! What archives and tile sets have in common: a list of stored pictures.

use std::fmt::{self, Display};

use crate::error::{Error, ErrorKind, Warning};
use crate::source::Source;

/// A tile number, plus 500 for its medium picture or 1000 for its large one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SpriteId(pub u16);

/// The number that the three sizes of a picture share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tile(pub u16);

const TILES: u16 = 500;
const SIZES: u16 = 3;

impl Tile {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..TILES).map(Self)
    }
}

/// One of the three scales at which SimCity 2000 draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TileSize {
    /// A square is 8 pixels wide.
    Small,
    /// A square is 16 pixels wide.
    Medium,
    /// A square is 32 pixels wide.
    Large,
}

impl TileSize {
    pub(super) const LARGEST_FIRST: [Self; 3] = [Self::Large, Self::Medium, Self::Small];

    /// Returns `small`, `medium` or `large`, as in the names of items.
    pub fn name(self) -> &'static str {
        ["small", "medium", "large"][self as usize]
    }

    /// How many of its pixels match one of the small size.
    pub(super) fn unit(self) -> i32 {
        1 << self as u8
    }

    pub(super) fn sprite(self, tile: Tile) -> SpriteId {
        SpriteId(tile.0 + TILES * self as u16)
    }
}

impl std::str::FromStr for TileSize {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::LARGEST_FIRST.into_iter().find(|it| it.name() == name);
        found.ok_or_else(|| {
            Error::new(
                ErrorKind::Argument,
                format_args!("\"{name}\" is not a size of tile"),
            )
            .remedy("write small, medium or large")
        })
    }
}

impl SpriteId {
    pub(super) const COUNT: u16 = TILES * SIZES;

    /// Whether the game has a slot for it.
    pub(super) fn has_slot(self) -> bool {
        self.0 < Self::COUNT
    }

    pub(super) fn size(self) -> TileSize {
        match self.0 / TILES {
            0 => TileSize::Small,
            1 => TileSize::Medium,
            _ => TileSize::Large,
        }
    }

    pub(super) fn tile(self) -> Tile {
        Tile(self.0 % TILES)
    }
}

impl Display for SpriteId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A shape of a tile set that is no taller than this stands for "keep the picture underneath".
pub(super) const PLACEHOLDER_HEIGHT: u16 = 1;

/// A picture as its file describes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub id: SpriteId,
    pub width: u16,
    pub height: u16,
    /// Where the entry or the record's body starts.
    pub offset: u64,
    pub stream_offset: u64,
    /// An archive stores no length.
    pub stream_len: Option<u32>,
}

/// What wrote a file, which decides what its indices mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Archive,
    Windows,
    Sc2kfix,
    Macintosh,
    Dos,
}

impl Origin {
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Archive => "Windows sprite archive",
            Self::Windows => "Windows tile set",
            Self::Sc2kfix => "Windows tile set with sc2kfix colours",
            Self::Macintosh => "Macintosh tile set",
            Self::Dos => "DOS sprites",
        }
    }

    pub(super) fn has_extra_colors(self) -> bool {
        matches!(self, Self::Sc2kfix | Self::Macintosh | Self::Dos)
    }
}

/// The directory of one archive or tile set, in stored order and without placeholders.
pub(super) struct Layer {
    pub file: Source,
    pub origin: Origin,
    pub shapes: Vec<Shape>,
    pub names: Vec<(Tile, String)>,
    pub warnings: Vec<Warning>,
}

impl Layer {
    pub(super) fn new(file: &Source, origin: Origin) -> Self {
        Self {
            file: file.clone(),
            origin,
            shapes: Vec::new(),
            names: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Warns of the shapes whose pixels would start after the file has ended.
    pub(super) fn note_lost_streams(&mut self) {
        let (end, count) = (self.file.len(), self.shapes.len());
        let is_lost = |shape: &&Shape| shape.stream_offset >= end;
        if let lost @ 1.. = self.shapes.iter().filter(is_lost).count() {
            self.note_skipped(format_args!(
                "the file is truncated at {end:#x}, before the pixels of {lost} of its {count} entries"
            ));
        }
    }

    pub(super) fn note_skipped(&mut self, what: impl Display) {
        let message = format_args!("{}: {what}", self.file.name());
        self.warnings.push(Warning::skipped(message));
    }
}
