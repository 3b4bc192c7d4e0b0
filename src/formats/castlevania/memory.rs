//! A model of the DS's RAM, holding only what the game's files load into it.

use std::ops::Range;
use std::sync::OnceLock;

use crate::asset::Origin;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Address;
use crate::source::Reader;

pub(super) const RAM: Range<u32> = 0x0200_0000..0x0240_0000;

pub(super) fn is_address(word: u32) -> bool {
    RAM.contains(&word)
}

/// Returns `bytes` as little-endian 32-bit words.
pub(super) fn words(bytes: &[u8]) -> impl Iterator<Item = u32> {
    let (words, _) = bytes.as_chunks();
    words.iter().map(|&word| u32::from_le_bytes(word))
}

/// The main program or an overlay, at its load address.
pub(super) struct Segment {
    /// The overlay's id, or `None` for the main program.
    pub overlay: Option<u32>,
    /// The name of the file that the segment was read from.
    file: String,
    start: u32,
    bytes: Vec<u8>,
    /// The value and the location of each aligned word that is an address, sorted by value.
    pointers: OnceLock<Vec<(Address, Address)>>,
}

impl Segment {
    /// Creates a segment, dropping any bytes that would lie past the last 32-bit address.
    pub(super) fn new(
        overlay: Option<u32>,
        file: &str,
        start: Address,
        mut bytes: Vec<u8>,
    ) -> Self {
        bytes.truncate((u32::MAX - start.0) as usize);
        Self {
            overlay,
            file: file.to_owned(),
            start: start.0,
            bytes,
            pointers: OnceLock::new(),
        }
    }

    pub(super) fn range(&self) -> Range<u32> {
        self.start..self.start + self.bytes.len() as u32
    }

    /// Returns every word-aligned address, with the bytes from there to the segment's end.
    pub(super) fn aligned(&self) -> impl Iterator<Item = (Address, &[u8])> {
        let padding = self.start.wrapping_neg() as usize % 4;
        let offsets = (padding..self.bytes.len()).step_by(4);
        offsets.map(|offset| (Address(self.start + offset as u32), &self.bytes[offset..]))
    }

    /// Returns the addresses of the aligned words that equal `target`, in ascending order.
    pub(super) fn pointers_to(&self, target: Address) -> impl Iterator<Item = Address> {
        let pointers = self.pointers.get_or_init(|| {
            let pointer = |(place, bytes): (Address, &[u8])| {
                let word = u32::from_le_bytes(*bytes.first_chunk()?);
                is_address(word).then_some((Address(word), place))
            };
            let mut pointers: Vec<_> = self.aligned().filter_map(pointer).collect();
            pointers.sort_unstable();
            pointers
        });
        let first = pointers.partition_point(|&(word, _)| word < target);
        pointers[first..]
            .iter()
            .map_while(move |&(word, place)| (word == target).then_some(place))
    }
}

/// The segments that are loaded at one time.
#[derive(Clone)]
pub(super) struct Memory<'a>(Vec<&'a Segment>);

impl<'a> Memory<'a> {
    pub(super) fn new(main: &'a Segment) -> Self {
        Self(vec![main])
    }

    /// Loads an overlay, which evicts every overlay that it overlaps.
    pub(super) fn with(mut self, overlay: &'a Segment) -> Self {
        self.0
            .retain(|old| old.overlay.is_none() || !overlap(&old.range(), &overlay.range()));
        self.0.push(overlay);
        self
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = &'a Segment> {
        self.0.iter().copied()
    }

    pub(super) fn segment_at(&self, address: Address) -> Option<&'a Segment> {
        let mut newest_first = self.0.iter().rev().copied();
        newest_first.find(|segment| segment.range().contains(&address.0))
    }

    /// Returns the bytes from `address` to the end of its segment. The slice is empty if nothing is
    /// loaded there.
    pub(super) fn tail(&self, address: Address) -> &'a [u8] {
        self.segment_at(address).map_or(&[], |segment| {
            &segment.bytes[(address.0 - segment.start) as usize..]
        })
    }

    /// Returns the file and the offset that an address was loaded from.
    pub(super) fn origin(&self, role: &str, address: Address) -> Option<Origin> {
        let segment = self.segment_at(address)?;
        let mut origin = Origin::new(role, &segment.file).at((address.0 - segment.start).into());
        origin.address = Some(address);
        Some(origin)
    }

    pub(super) fn word(&self, address: Address) -> Option<u32> {
        words(self.tail(address)).next()
    }

    /// Returns a reader that starts at `address`, and whose errors give addresses rather than file
    /// offsets. `what` names the record there.
    pub(super) fn reader(&self, what: &str, address: Address) -> Result<Reader<'a>> {
        match self.tail(address) {
            [] => Err(Error::new(
                ErrorKind::Invalid,
                format_args!("{what} at {address} lies outside the loaded memory"),
            )),
            bytes => Ok(Reader::with_base(bytes, address.0.into())),
        }
    }
}

pub(super) fn overlap(a: &Range<u32>, b: &Range<u32>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}
