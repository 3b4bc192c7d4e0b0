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
///
/// ```
/// use retrocel::{Game, TileSize};
///
/// let city = Game::demo().city("sc2k/town")?;
/// assert_eq!(city.size(), TileSize::Large);
/// assert_eq!("medium".parse::<TileSize>()?, TileSize::Medium);
/// # Ok::<(), retrocel::Error>(())
/// ```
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

    /// Returns the scale relative to the small size: 1, 2 or 4.
    pub(super) fn unit(self) -> i32 {
        1 << self as u8
    }

    pub(super) fn sprite(self, tile: Tile) -> SpriteId {
        SpriteId(tile.0 + TILES * self as u16)
    }
}

impl std::str::FromStr for TileSize {
    type Err = Error;

    /// Parses a name that [`TileSize::name`] returns.
    ///
    /// # Errors
    /// Fails if the name is not `small`, `medium` or `large`.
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

    /// Returns whether the game's table of sprites has a slot for this id.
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

/// The height of a placeholder. A tile set's shape that is no taller keeps the picture beneath it.
pub(super) const PLACEHOLDER_HEIGHT: u16 = 1;

/// A picture as its file describes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub id: SpriteId,
    pub width: u16,
    pub height: u16,
    /// The file offset of the archive's entry, or of the body of the tile set's record.
    pub offset: u64,
    pub stream_offset: u64,
    /// The length of the pixel stream, which an archive does not store.
    pub stream_len: Option<u32>,
}

/// The kind of file that holds a shape, which decides what its palette indices mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileKind {
    Archive,
    Windows,
    Sc2kfix,
    Macintosh,
    Dos,
}

impl FileKind {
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
    pub file_kind: FileKind,
    pub shapes: Vec<Shape>,
    pub names: Vec<(Tile, String)>,
    pub warnings: Vec<Warning>,
}

impl Layer {
    pub(super) fn new(file: &Source, file_kind: FileKind) -> Self {
        Self {
            file: file.clone(),
            file_kind,
            shapes: Vec::new(),
            names: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Adds a warning if any shape's pixels would start past the end of the file.
    pub(super) fn warn_of_missing_streams(&mut self) {
        let (end, count) = (self.file.len(), self.shapes.len());
        let is_lost = |shape: &&Shape| shape.stream_offset >= end;
        if let lost @ 1.. = self.shapes.iter().filter(is_lost).count() {
            self.warn_skipped(format_args!(
                "the file is truncated at {end:#x}, before the pixels of {lost} of its {count} entries"
            ));
        }
    }

    pub(super) fn warn_skipped(&mut self, what: impl Display) {
        let message = format_args!("{}: {what}", self.file.name());
        self.warnings.push(Warning::skipped(message));
    }
}
