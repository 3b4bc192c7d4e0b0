//! An entity's colours.

use crate::asset::Rgba;
use crate::error::{Error, Result};
use crate::formats::palette_file::{ALSO_READ, Rgb};
use crate::message::message;
use crate::options::PALETTE;
use crate::source::Reader;

const HEADER_BYTES: usize = 4;
const ROW_BYTES: usize = 32;

/// A list of colours, in rows of 16. They are held at 8 bits a channel, so that colours from an
/// editor's palette are drawn exactly.
pub struct PaletteList(pub Vec<Rgb>);

/// Expands a stored colour, which has 5 bits each of red, green and blue from the low end.
fn expand_color(color: u16) -> Rgb {
    [0, 5, 10].map(|shift| {
        let channel = (color >> shift & 0x1F) as u8;
        channel << 3 | channel >> 2
    })
}

impl PaletteList {
    /// The largest size of a stored list.
    pub const MAX_BYTES: u64 = (HEADER_BYTES + 255 * ROW_BYTES) as u64;

    /// Returns the size of the list that starts with `bytes`, or `None` if they are not its header.
    pub fn stored_len(bytes: &[u8]) -> Option<u64> {
        match *bytes {
            [0, 1, rows @ 1..=255, 0, ..] => {
                Some((HEADER_BYTES + usize::from(rows) * ROW_BYTES) as u64)
            }
            _ => None,
        }
    }

    /// Reads a list that the user chose. It may be any data, so the whole header is checked.
    pub fn read(reader: Reader<'_>) -> Result<Self> {
        Self::read_with(reader, Self::stored_len)
    }

    /// Reads a list that the game names. Like the game, this ignores the first two bytes.
    pub fn read_named(reader: Reader<'_>) -> Result<Self> {
        Self::read_with(reader, |header| {
            Self::stored_len(&[&[0, 1], &header[2..]].concat())
        })
    }

    fn read_with(mut reader: Reader<'_>, stored_len: fn(&[u8]) -> Option<u64>) -> Result<Self> {
        const FIELD: &str = "the palette list's header";
        let offset = reader.offset();
        let len = stored_len(reader.bytes(FIELD, HEADER_BYTES)?).ok_or_else(|| {
            Error::invalid(FIELD, offset, "is not the bytes 0, 1, a row count and 0").remedy(
                message!(
                    "give ",
                    PALETTE,
                    " a palette list, with its 4-byte header; ",
                    ALSO_READ
                ),
            )
        })?;
        let rows = reader.bytes("the palette list's rows", len as usize - HEADER_BYTES)?;
        let colors = rows.as_chunks().0.iter().copied().map(u16::from_le_bytes);
        Ok(Self(colors.map(expand_color).collect()))
    }

    /// Replaces one colour. A number past the end of the list changes nothing.
    pub fn replace(&mut self, number: usize, color: u16) {
        if let Some(entry) = self.0.get_mut(number) {
            *entry = expand_color(color);
        }
    }

    pub fn color_count(&self) -> usize {
        self.0.len()
    }

    /// Returns the colours from number `first` on.
    pub fn colors_from(&self, first: usize) -> impl Iterator<Item = Rgba> {
        let colors = self.0.iter().skip(first);
        colors.map(|&[red, green, blue]| [red, green, blue, u8::MAX])
    }
}
