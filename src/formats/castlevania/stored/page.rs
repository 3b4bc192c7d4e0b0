//! Pages of pixels, and the records in the program that describe them.

use crate::formats::castlevania::memory::{is_address, words};
use crate::options::Address;

const NARROW: u32 = 128;
const WIDE: u32 = 256;
const TILE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Depth {
    Four,
    Eight,
}

impl Depth {
    fn from_code(code: u8) -> Option<Self> {
        match code {
            1 => Some(Self::Four),
            2 => Some(Self::Eight),
            _ => None,
        }
    }

    pub fn color_count(self) -> usize {
        match self {
            Self::Four => 16,
            Self::Eight => 256,
        }
    }
}

/// A page's size and depth. A page file is bare pixels, so the shape comes from the file's length
/// or from a [`Descriptor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PageShape {
    side: u32,
    pub depth: Depth,
}

impl PageShape {
    /// A shape that is large enough for any source rectangle of a real page.
    pub const WIDEST: Self = Self {
        side: WIDE,
        depth: Depth::Four,
    };

    pub fn of_len(len: u64) -> Option<Self> {
        let shapes = |side| [Depth::Four, Depth::Eight].map(|depth| Self { side, depth });
        let mut all = [NARROW, WIDE].into_iter().flat_map(shapes);
        all.find(|shape| shape.stored_len() as u64 == len)
    }

    pub fn stored_len(self) -> usize {
        let pixels = self.side.pow(2) as usize;
        match self.depth {
            Depth::Four => pixels / 2,
            Depth::Eight => pixels,
        }
    }

    /// Returns how many page numbers this page takes. Parts count pages in units of 128 by 128.
    pub fn page_numbers(self) -> usize {
        (self.side / NARROW).pow(2) as usize
    }

    /// Returns the width and height in pixels. Tiles always lie 16 to a row.
    pub fn size(self, tiled: bool) -> [u32; 2] {
        let width = if tiled { NARROW } else { self.side };
        [width, self.side.pow(2) / width]
    }

    /// Converts stored bytes to one palette index per pixel, in plain rows.
    pub fn unpack(self, stored: Vec<u8>, tiled: bool) -> Vec<u8> {
        let indices = match self.depth {
            Depth::Four => {
                let pairs = stored.iter().map(|&byte| [byte & 0xF, byte >> 4]);
                pairs.collect::<Vec<_>>().into_flattened()
            }
            Depth::Eight => stored,
        };
        if tiled { untile(&indices) } else { indices }
    }
}

fn untile(tiles: &[u8]) -> Vec<u8> {
    let mut rows = Vec::with_capacity(tiles.len());
    for band in tiles.chunks_exact(NARROW as usize * TILE) {
        for row in 0..TILE {
            for tile in band.chunks_exact(TILE * TILE) {
                rows.extend_from_slice(&tile[row * TILE..][..TILE]);
            }
        }
    }
    rows
}

/// The 12 bytes that describe one page.
#[derive(Clone, Copy)]
pub struct Descriptor {
    pub shape: PageShape,
    /// The address of the pixels, or `None` if they are in the file that the asset list associates
    /// with this descriptor's address.
    pub pixels: Option<Address>,
}

impl Descriptor {
    /// Parses a descriptor. Like the game, this uses only the first of the two size fields.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let &[0, depth, low, high] = bytes.first_chunk()? else {
            return None;
        };
        let shape = PageShape {
            side: if u16::from_le_bytes([low, high]) > 0x10 {
                WIDE
            } else {
                NARROW
            },
            depth: Depth::from_code(depth)?,
        };
        let pixels = words(bytes).nth(2).filter(|&word| word != 0).map(Address);
        Some(Self { shape, pixels })
    }

    /// Returns whether arbitrary bytes look like a descriptor. This is stricter than parsing.
    pub fn is_plausible(bytes: &[u8]) -> bool {
        matches!(*bytes, [0, 1 | 2, tiles @ (0x10 | 0x20), 0, again, 0, 0, 0, ..] if tiles == again)
    }
}

/// The 8 bytes that lead to several descriptors.
#[derive(Clone, Copy)]
pub struct PageList {
    head: [u8; 4],
    /// The address of the array of descriptor addresses.
    pub entries: Address,
}

impl PageList {
    /// Parses bytes that are known to be either a list or a descriptor. They are a list if the
    /// second word is an address.
    pub fn recognize(bytes: &[u8]) -> Option<Self> {
        Some(Self {
            head: *bytes.first_chunk()?,
            entries: Address(words(bytes).nth(1).filter(|&word| is_address(word))?),
        })
    }

    pub fn count(self) -> usize {
        self.head[2].into()
    }

    /// Returns whether arbitrary bytes look like a list. This is stricter than `recognize`.
    pub fn is_plausible(self) -> bool {
        self.head.iter().all(|&byte| byte < 0x50) && Depth::from_code(self.head[1]).is_some()
    }
}
