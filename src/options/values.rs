//! Types for the option values that are more than a plain number.

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::error::{Error, ErrorKind, Result};

/// An address in a game's memory. It parses from hexadecimal, with or without `0x`.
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

/// A weapon to equip. It displays and parses as `ID` or `ID:ROW`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Weapon {
    /// The weapon's sprite id in Disgaea, such as 9203, or the N of `weapon/N` in Dawn of Sorrow.
    pub sprite: u16,
    /// The row of the weapon's colour table to use. Only Disgaea has rows other than 0.
    pub row: u8,
}

impl Weapon {
    /// Creates a weapon from its sprite id and the row of its colour table.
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
        // Accept the item name too, since that is how Dawn of Sorrow's weapons are listed.
        let number = text.strip_prefix("weapon/").unwrap_or(text);
        let (sprite, row) = number.split_once(':').unwrap_or((number, "0"));
        match (sprite.parse(), row.parse()) {
            (Ok(sprite), Ok(row)) => Ok(Self { sprite, row }),
            _ => Err(Error::new(
                ErrorKind::Argument,
                format_args!("\"{text}\" is not a weapon"),
            )
            .remedy("write its number, as in 45 or 9203, and in Disgaea perhaps a colour row, as in 9203:4")),
        }
    }
}
