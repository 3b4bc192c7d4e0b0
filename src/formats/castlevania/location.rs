//! The location of a piece of an item, as given by our tables, the game or the user.

use std::fmt::{self, Display};
use std::path::Path;

use crate::error::{Error, Result};
use crate::options::Address;
use crate::source::Input;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Location {
    /// A path inside the ROM, such as `/sc/f_bat0.dat`.
    File(String),
    Address(Address),
}

impl Location {
    /// Returns the location that a `rom:` value names, or `None` for any other input.
    pub(super) fn named_by(input: &Input) -> Result<Option<Self>> {
        let value = input.path().and_then(Path::to_str);
        let inside = value.and_then(|value| value.strip_prefix("rom:"));
        inside.map(Self::parse).transpose()
    }

    pub(super) fn parse(text: &str) -> Result<Self> {
        if text.contains('/') {
            return Ok(Self::File(format!("/{}", text.trim_start_matches('/'))));
        }
        text.parse().map(Self::Address).map_err(|error: Error| {
            error.remedy("write a path or an address, as in rom:/sc/f_bat0.dat or rom:0x022C4000")
        })
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => f.write_str(path),
            Self::Address(address) => address.fmt(f),
        }
    }
}
