//! The record of what hydration did.

use std::fmt::Display;

use crate::message::{Message, MessagePiece, message};

/// One stored value, such as an offset, that was checked and turned into a reference on loading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch {
    field: String,
    offset: u64,
    stored: u64,
    target: Message,
}

impl Patch {
    pub(crate) fn new(
        field: impl Display,
        offset: u64,
        stored: u64,
        target: impl MessagePiece,
    ) -> Self {
        let (field, target) = (field.to_string(), message!(target));
        Self {
            field,
            offset,
            stored,
            target,
        }
    }

    /// Returns the field's name, such as "frame 3 parts".
    pub fn field(&self) -> &str {
        &self.field
    }

    /// Returns the field's offset in the item's own file, or its address if the data is linked into
    /// a program.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Returns the value in the file, which the game may ignore.
    pub fn stored(&self) -> u64 {
        self.stored
    }

    /// Returns a description of what the field refers to after loading.
    pub fn target(&self) -> &str {
        self.target.as_str()
    }

    /// Returns [`Patch::target`] as a message, for a host that has its own wording for options.
    #[doc(hidden)]
    pub fn target_message(&self) -> &Message {
        &self.target
    }
}
