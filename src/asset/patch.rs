//! The record of what hydration did.

use std::fmt::Display;

use crate::message::{Message, Words, message};

/// One stored value that hydration checked and turned into a reference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch {
    field: String,
    offset: u64,
    stored: u64,
    target: Message,
}

impl Patch {
    pub(crate) fn new(field: impl Display, offset: u64, stored: u64, target: impl Words) -> Self {
        let (field, target) = (field.to_string(), message!(target));
        Self {
            field,
            offset,
            stored,
            target,
        }
    }

    /// Which field, such as "frame 3 parts".
    pub fn field(&self) -> &str {
        &self.field
    }

    /// Where the field lies in the item's own file; for data linked into a program, its address.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The value in the file, which the game may ignore.
    pub fn stored(&self) -> u64 {
        self.stored
    }

    /// What the field leads to once hydrated.
    pub fn target(&self) -> &str {
        self.target.as_str()
    }

    /// The same, for a host that has its own words for options.
    #[doc(hidden)]
    pub fn target_message(&self) -> &Message {
        &self.target
    }
}
