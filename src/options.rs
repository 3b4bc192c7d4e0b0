//! What a host can say beyond the path: the library's side of the command's flags.

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::asset::AssetBuilder;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::Input;
use crate::time::TickRate;

/// Choices for opening a game and loading its items. The default suits a whole game.
///
/// Each game's page in the manual says which it reads. One that does not apply gives a warning.
///
/// ```no_run
/// use retrocel::{Game, Options};
///
/// let options = Options::new().gfx("f_zombi0.dat").palette("zombie.pal");
/// let zombie = Game::open_with("p_zombi.dat", options)?.load("sprite")?;
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) limits: Limits,
    pub(crate) gfx: Vec<Input>,
    pub(crate) palette: Option<Input>,
    pub(crate) palette_offset: Option<u16>,
    pub(crate) palette_stride: Option<u16>,
    pub(crate) fade: bool,
    pub(crate) skeleton: Option<Input>,
    /// The load address and the mini-header's.
    pub(crate) linked: Option<(Address, Address)>,
    pub(crate) weapon: Option<Weapon>,
    pub(crate) art_is_optional: bool,
    records_patches: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Raises or lowers the limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Adds the next Castlevania page, a Disgaea file to find weapons in, or a SimCity 2000 tile
    /// set to lay on top (`--gfx`). A path that starts with `rom:` is inside the open ROM.
    pub fn gfx(mut self, input: impl Into<Input>) -> Self {
        self.gfx.push(input.into());
        self
    }

    /// Takes the colours from this file (`--palette`).
    pub fn palette(self, input: impl Into<Input>) -> Self {
        Self {
            palette: Some(input.into()),
            ..self
        }
    }

    /// Adds to every Castlevania part's palette index (`--palette-offset`).
    pub fn palette_offset(self, rows: u16) -> Self {
        Self {
            palette_offset: Some(rows),
            ..self
        }
    }

    /// The colours per palette index of loose 8-bit Castlevania pages, 16 or 256 (`--palette-stride`).
    pub fn palette_stride(self, colors: u16) -> Self {
        Self {
            palette_stride: Some(colors),
            ..self
        }
    }

    /// Draws a Castlevania sprite as a weapon with a translucent trail (`--fade`).
    pub fn fade(self, fade: bool) -> Self {
        Self { fade, ..self }
    }

    /// Poses a Castlevania sprite with this `.jnt` file (`--skeleton`).
    pub fn skeleton(self, input: impl Into<Input>) -> Self {
        Self {
            skeleton: Some(input.into()),
            ..self
        }
    }

    /// Reads the file as a Castlevania overlay loaded at `base`, with a sprite's mini-header at
    /// `header` (`--base`, `--header`).
    pub fn linked(self, base: Address, header: Address) -> Self {
        Self {
            linked: Some((base, header)),
            ..self
        }
    }

    /// Equips a Disgaea character, or with `None` disarms it (`--weapon`).
    pub fn weapon(self, weapon: impl Into<Option<Weapon>>) -> Self {
        Self {
            weapon: weapon.into(),
            ..self
        }
    }

    /// Lets an item load without its pages or palette, for its timing, bounds and hitboxes.
    pub fn art_is_optional(self, art_is_optional: bool) -> Self {
        Self {
            art_is_optional,
            ..self
        }
    }

    /// Keeps a report of hydration in [`Asset::patches`](crate::Asset::patches).
    pub fn record_patches(self, records_patches: bool) -> Self {
        Self {
            records_patches,
            ..self
        }
    }

    pub(crate) fn builder(&self, rate: TickRate) -> AssetBuilder {
        AssetBuilder::new(rate, &self.limits, self.records_patches)
    }

    /// The game-specific choices that were made.
    pub(crate) fn flags(&self) -> impl Iterator<Item = Flag> {
        Flag::ALL.into_iter().filter(|flag| flag.is_given(self))
    }
}

/// An option that only some games read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    Gfx,
    Palette,
    PaletteOffset,
    PaletteStride,
    Fade,
    Skeleton,
    Linked,
    Weapon,
}

impl Flag {
    pub(crate) const ALL: [Self; 8] = [
        Self::Gfx,
        Self::Palette,
        Self::PaletteOffset,
        Self::PaletteStride,
        Self::Fade,
        Self::Skeleton,
        Self::Linked,
        Self::Weapon,
    ];

    fn is_given(self, options: &Options) -> bool {
        match self {
            Self::Gfx => !options.gfx.is_empty(),
            Self::Palette => options.palette.is_some(),
            Self::PaletteOffset => options.palette_offset.is_some(),
            Self::PaletteStride => options.palette_stride.is_some(),
            Self::Fade => options.fade,
            Self::Skeleton => options.skeleton.is_some(),
            Self::Linked => options.linked.is_some(),
            Self::Weapon => options.weapon.is_some(),
        }
    }
}

impl Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gfx => "--gfx",
            Self::Palette => "--palette",
            Self::PaletteOffset => "--palette-offset",
            Self::PaletteStride => "--palette-stride",
            Self::Fade => "--fade",
            Self::Skeleton => "--skeleton",
            Self::Linked => "--base",
            Self::Weapon => "--weapon",
        })
    }
}

/// A place in a game's memory. It parses from hexadecimal, with or without `0x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub u32);

impl Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0x{:08X}", self.0)
    }
}

impl FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text
            .strip_prefix("0x")
            .or(text.strip_prefix("0X"))
            .unwrap_or(text);
        u32::from_str_radix(digits, 16).map(Self).map_err(|_| {
            Error::new(
                ErrorKind::Argument,
                format_args!("\"{text}\" is not an address"),
            )
            .remedy("write up to eight hexadecimal digits, as in 0x0229A920")
        })
    }
}

/// A Disgaea weapon to equip. It displays and parses as `ID` or `ID:ROW`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Weapon {
    /// The weapon's sprite id, such as 9203.
    pub sprite: u16,
    /// Its colouring: a row of its colour table.
    pub row: u8,
}

impl Weapon {
    /// The weapon with this sprite id, in this colouring.
    pub fn new(sprite: u16, row: u8) -> Self {
        Self { sprite, row }
    }
}

impl Display for Weapon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.row {
            0 => write!(f, "{}", self.sprite),
            row => write!(f, "{}:{row}", self.sprite),
        }
    }
}

impl FromStr for Weapon {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (sprite, row) = text.split_once(':').unwrap_or((text, "0"));
        match (sprite.parse(), row.parse()) {
            (Ok(sprite), Ok(row)) => Ok(Self { sprite, row }),
            _ => Err(Error::new(
                ErrorKind::Argument,
                format_args!("\"{text}\" is not a weapon"),
            )
            .remedy("write its sprite id and perhaps a colour row, as in 9203 or 9203:4")),
        }
    }
}
