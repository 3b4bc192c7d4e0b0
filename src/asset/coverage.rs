//! Which pixels of an image are drawn, one bit each.

use glam::UVec2;

/// The pixels in one word.
pub(crate) const RUN: usize = 64;

/// Spare words at both ends, so that a vector of rows may overhang either.
const PADDING: usize = 8;

/// Bits in columns of 64 pixels, low bit leftmost. The rows of a column lie together, which lets a
/// renderer test several in one instruction.
pub(crate) struct Coverage {
    words: Vec<u64>,
    height: usize,
    last_column: usize,
}

impl Coverage {
    pub(super) fn new<T: Copy>(size: UVec2, pixels: &[T], is_drawn: impl Fn(T) -> bool) -> Self {
        let (width, height) = (size.x.max(1) as usize, size.y as usize);
        let columns = width.div_ceil(RUN);
        let mut words = vec![0; columns * height + 2 * PADDING];
        for (y, row) in pixels.chunks(width).enumerate() {
            for (column, run) in row.chunks(RUN).enumerate() {
                words[PADDING + column * height + y] = pack(run, &is_drawn);
            }
        }
        Self {
            words,
            height,
            last_column: columns - 1,
        }
    }

    pub(crate) fn is_drawn(&self, pixel: UVec2) -> bool {
        let (x, y) = (pixel.x as usize, pixel.y as usize);
        self.words[PADDING + x / RUN * self.height + y] >> (x % RUN) & 1 != 0
    }

    /// What lies outside the image is arbitrary.
    #[inline(always)]
    pub(crate) fn column(&self, column: i32) -> Column<'_> {
        let column = (column.max(0) as usize).min(self.last_column);
        Column(&self.words[column * self.height..][..self.height + 2 * PADDING])
    }
}

pub(crate) struct Column<'a>(&'a [u64]);

impl Column<'_> {
    /// Eight rows from `y` down, which may be no more than eight rows outside the image.
    #[inline(always)]
    pub(crate) fn rows(&self, y: i32) -> &[u64] {
        let first = (PADDING as i32 + y) as u32 as usize;
        &self.0[first..first + 8]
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
