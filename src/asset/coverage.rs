//! Which pixels of an image are drawn, one bit each.

use std::ops::RangeInclusive;

use glam::UVec2;

/// The pixels in one word.
const RUN: usize = 64;

/// Each row starts a word, whose low bit is leftmost.
pub(crate) struct Coverage {
    words: Vec<u64>,
    words_in_a_row: usize,
}

impl Coverage {
    pub(super) fn new<T: Copy>(size: UVec2, pixels: &[T], is_drawn: impl Fn(T) -> bool) -> Self {
        let width = size.x.max(1) as usize;
        let words_in_a_row = width.div_ceil(RUN);
        let mut words = Vec::with_capacity(words_in_a_row * size.y as usize);
        for row in pixels.chunks(width) {
            words.extend(row.chunks(RUN).map(|run| pack(run, &is_drawn)));
        }
        Self {
            words,
            words_in_a_row,
        }
    }

    pub(crate) fn is_drawn(&self, pixel: UVec2) -> bool {
        let (x, y) = (pixel.x as usize, pixel.y as usize);
        self.words[y * self.words_in_a_row + x / RUN] >> (x % RUN) & 1 != 0
    }

    /// Those of the smallest rectangle around the drawn pixels.
    pub(super) fn corners(&self) -> [UVec2; 2] {
        let rows = (0..).zip(self.spans()).filter_map(|(y, span)| {
            span.map(|span| [UVec2::new(*span.start(), y), UVec2::new(*span.end(), y) + 1])
        });
        rows.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap_or_default()
    }

    /// For each row, from its first drawn pixel to its last.
    pub(super) fn spans(&self) -> impl Iterator<Item = Option<RangeInclusive<u32>>> {
        self.words.chunks(self.words_in_a_row).map(|row| {
            let is_drawn = |&word: &u64| word != 0;
            let (first, last) = (
                row.iter().position(is_drawn)?,
                row.iter().rposition(is_drawn)?,
            );
            Some(
                (first * RUN) as u32 + row[first].trailing_zeros()
                    ..=(last * RUN) as u32 + row[last].ilog2(),
            )
        })
    }
}

/// One bit for each of up to 64 values.
#[inline]
pub(super) fn pack<T: Copy>(run: &[T], is_drawn: impl Fn(T) -> bool) -> u64 {
    /// Gathers the low bit of each byte into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0; RUN];
    for (flag, &pixel) in flags.iter_mut().zip(run) {
        *flag = u8::from(is_drawn(pixel));
    }
    let eights: [[u8; 8]; 8] = bytemuck::cast(flags);
    u64::from_le_bytes(
        eights.map(|eight| (u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56) as u8),
    )
}
