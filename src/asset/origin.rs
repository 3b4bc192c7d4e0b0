//! Where the pieces of an item were read from.

use std::fmt::{self, Display};

use crate::options::Address;
use crate::text::printable;

/// One place that a piece of an item was read from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The piece, such as "sprite" or "page 0".
    pub role: String,
    /// The path of the game's file, followed by the names of any container members.
    pub file: String,
    /// The piece's offset in that file, or `None` if the piece is the whole file.
    pub offset: Option<u64>,
    /// The piece's address in the game's memory, if it is part of a program.
    pub address: Option<Address>,
    /// The file that was read in place of the game's own.
    pub replaced_by: Option<String>,
}

impl Origin {
    pub(crate) fn new(role: impl Display, file: &str) -> Self {
        Self {
            role: role.to_string(),
            file: printable(file),
            offset: None,
            address: None,
            replaced_by: None,
        }
    }

    pub(crate) fn at(self, offset: u64) -> Self {
        let offset = Some(offset);
        Self { offset, ..self }
    }
}

/// Displays the location, without the role.
impl Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(offset) = self.offset {
            write!(f, " at {offset:#X}")?;
        }
        if let Some(address) = self.address {
            write!(f, " (address {address})")?;
        }
        (self.replaced_by.iter()).try_for_each(|file| write!(f, ", replaced by {file}"))
    }
}
