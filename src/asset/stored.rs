//! Records as a file stores them. Each format describes where their fields lie, so that
//! game-independent code can show and compare them.

use std::fmt::{self, Display};
use std::ops::Range;

/// The most records that an item may have and still be listed field by field or compared. Records
/// may share their bytes, so a small file can describe millions.
pub(crate) const MAX_RECORDS: usize = 1 << 17;

/// What a record or a difference is about. It displays as in "frame 2 part 0".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Subject {
    pub(crate) parent: Option<(&'static str, u32)>,
    pub(crate) noun: &'static str,
    pub(crate) number: Option<u32>,
}

impl Subject {
    /// The noun for properties of an item as a whole, such as its label.
    pub(crate) const ITEM: &str = "item";
    pub(crate) const FRAME: &str = "frame";
    pub(crate) const PART: &str = "part";
    pub(crate) const HITBOX: &str = "hitbox";
    pub(crate) const ANIMATION: &str = "animation";
    pub(crate) const STEP: &str = "step";
    /// The noun for a record that only points to a picture. Each kind of file has its own header,
    /// so headers are not compared.
    pub(crate) const HEADER: &str = "header";
    /// The noun for the record of an Alfred Pelrock sprite.
    pub(crate) const SPRITE: &str = "sprite";

    /// Creates the subject for something of which an item has only one.
    pub(crate) fn the(noun: &'static str) -> Self {
        Self {
            parent: None,
            noun,
            number: None,
        }
    }

    pub(crate) fn new(noun: &'static str, number: usize) -> Self {
        Self {
            number: Some(number as u32),
            ..Self::the(noun)
        }
    }

    pub(crate) fn child(self, noun: &'static str, number: usize) -> Self {
        Self {
            parent: self.number.map(|number| (self.noun, number)),
            ..Self::new(noun, number)
        }
    }

    /// Returns the kind of thing that the subject is, such as "part".
    pub fn noun(&self) -> &'static str {
        self.noun
    }

    /// Returns each numbered noun with its number, starting with the outermost.
    pub fn numbers(&self) -> impl Iterator<Item = (&'static str, u32)> {
        let own = self.number.map(|number| (self.noun, number));
        self.parent.into_iter().chain(own)
    }

    /// Returns the subject's number for this noun, such as the number of a part's frame.
    pub fn number_of(&self, noun: &str) -> Option<u32> {
        let found = self.numbers().find(|&(own, _)| own == noun);
        found.map(|(_, number)| number)
    }
}

impl Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((noun, number)) = self.parent {
            write!(f, "{noun} {number} ")?;
        }
        f.write_str(self.noun)?;
        (self.number.iter()).try_for_each(|number| write!(f, " {number}"))
    }
}

/// How a field is stored. It is little-endian unless its name says otherwise.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Encoding {
    U8,
    U16,
    I16,
    U32,
    U16BigEndian,
    /// The bits of one byte that this mask selects.
    Bits(u8),
}

/// How a comparison treats a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Significance {
    Compared,
    /// The field is compared, and it selects the pixels or the colours that a part shows.
    ChoosesArt,
    /// The field is not compared, because the game ignores it or it only locates other records.
    Uncompared,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldLayout {
    pub name: &'static str,
    offset: usize,
    encoding: Encoding,
    pub significance: Significance,
}

impl FieldLayout {
    pub(crate) const fn new(name: &'static str, offset: usize, encoding: Encoding) -> Self {
        Self {
            name,
            offset,
            encoding,
            significance: Significance::Compared,
        }
    }

    pub(crate) const fn choosing_art(mut self) -> Self {
        self.significance = Significance::ChoosesArt;
        self
    }

    pub(crate) const fn uncompared(mut self) -> Self {
        self.significance = Significance::Uncompared;
        self
    }

    /// Returns the field's byte range, given that `lead` bytes come before the record's first
    /// field.
    pub(crate) fn range(&self, lead: usize) -> Range<usize> {
        let len = match self.encoding {
            Encoding::U8 | Encoding::Bits(_) => 1,
            Encoding::U16 | Encoding::I16 | Encoding::U16BigEndian => 2,
            Encoding::U32 => 4,
        };
        lead + self.offset..lead + self.offset + len
    }

    /// Decodes the field's value. `bytes` must be only the field's own bytes.
    pub(crate) fn value_of(&self, bytes: &[u8]) -> i64 {
        let word = (bytes.iter().rev()).fold(0, |word, &byte| word << 8 | i64::from(byte));
        match self.encoding {
            Encoding::I16 => (word as i16).into(),
            Encoding::U16BigEndian => (word as u16).swap_bytes().into(),
            Encoding::Bits(mask) => (word & i64::from(mask)) >> mask.trailing_zeros(),
            _ => word,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct StoredRecord {
    pub subject: Subject,
    /// The offset of `bytes` in the item's own file, or their address if they are part of a
    /// program.
    pub offset: u64,
    pub bytes: Box<[u8]>,
    /// The number of bytes that come before the first field.
    pub lead: usize,
    pub layout: &'static [FieldLayout],
}

impl StoredRecord {
    pub(crate) fn new(
        subject: Subject,
        offset: u64,
        bytes: &[u8],
        layout: &'static [FieldLayout],
    ) -> Self {
        Self {
            subject,
            offset,
            bytes: bytes.into(),
            lead: 0,
            layout,
        }
    }
}
