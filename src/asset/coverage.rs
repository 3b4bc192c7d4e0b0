//! A bit mask of the pixels that an image draws.

use std::ops::RangeInclusive;

use glam::UVec2;

/// The number of pixels in one word of the mask.
const WORD_BITS: usize = 64;

/// One bit for each pixel, set if the pixel is drawn. Each row starts a new word, and a word's
/// lowest bit is its leftmost pixel.
pub(crate) struct Coverage {
    words: Vec<u64>,
    words_per_row: usize,
}

impl Coverage {
    pub(super) fn new<T: Copy>(size: UVec2, pixels: &[T], is_drawn: impl Fn(T) -> bool) -> Self {
        let width = size.x.max(1) as usize;
        let words_per_row = width.div_ceil(WORD_BITS);
        let mut words = Vec::with_capacity(words_per_row * size.y as usize);
        for row in pixels.chunks(width) {
            words.extend(row.chunks(WORD_BITS).map(|run| pack(run, &is_drawn)));
        }
        Self {
            words,
            words_per_row,
        }
    }

    pub(crate) fn is_drawn(&self, pixel: UVec2) -> bool {
        let (x, y) = (pixel.x as usize, pixel.y as usize);
        self.words[y * self.words_per_row + x / WORD_BITS] >> (x % WORD_BITS) & 1 != 0
    }

    /// Returns the corners of the smallest rectangle around the drawn pixels.
    pub(super) fn corners(&self) -> [UVec2; 2] {
        let rows = (0..).zip(self.spans()).filter_map(|(y, span)| {
            span.map(|span| [UVec2::new(*span.start(), y), UVec2::new(*span.end(), y) + 1])
        });
        rows.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap_or_default()
    }

    /// Returns each row's range from its first drawn pixel to its last, or `None` for an empty row.
    pub(super) fn spans(&self) -> impl Iterator<Item = Option<RangeInclusive<u32>>> {
        self.words.chunks(self.words_per_row).map(|row| {
            let is_drawn = |&word: &u64| word != 0;
            let (first, last) = (
                row.iter().position(is_drawn)?,
                row.iter().rposition(is_drawn)?,
            );
            Some(
                (first * WORD_BITS) as u32 + row[first].trailing_zeros()
                    ..=(last * WORD_BITS) as u32 + row[last].ilog2(),
            )
        })
    }
}

/// Packs the result of `is_drawn` for up to 64 values into one bit each.
#[inline]
pub(super) fn pack<T: Copy>(run: &[T], is_drawn: impl Fn(T) -> bool) -> u64 {
    /// Multiplying by this gathers the low bit of each byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0; WORD_BITS];
    for (flag, &pixel) in flags.iter_mut().zip(run) {
        *flag = u8::from(is_drawn(pixel));
    }
    let eights: [[u8; 8]; 8] = bytemuck::cast(flags);
    u64::from_le_bytes(
        eights.map(|eight| (u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56) as u8),
    )
}
