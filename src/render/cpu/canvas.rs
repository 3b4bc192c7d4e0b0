//! A host's pixel buffer.

use glam::UVec2;

use super::ink::Run;
use crate::asset::Rgba;
use crate::error::{Error, ErrorKind, Result};

/// The order of a pixel's four bytes in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelOrder {
    /// Red, green, blue, alpha.
    Rgba,
    /// Blue, green, red, alpha: a little-endian `0xAARRGGBB`.
    Bgra,
}

impl PixelOrder {
    #[inline(always)]
    pub(super) fn arrange<T>(self, [red, green, blue, alpha]: [T; 4]) -> [T; 4] {
        match self {
            Self::Rgba => [red, green, blue, alpha],
            Self::Bgra => [blue, green, red, alpha],
        }
    }
}

/// Pixels to draw into, borrowed from the host: four bytes each, in rows from the top.
///
/// Alpha is premultiplied, which makes no difference where it is 255.
pub struct Canvas<'a> {
    bytes: &'a mut [u8],
    size: UVec2,
    stride: usize,
    order: PixelOrder,
    /// How far down the whole picture this strip of it starts.
    top: u32,
}

impl<'a> Canvas<'a> {
    /// Keeps a pixel's coordinates, and their sums, well inside `i32`.
    const MAX_SIDE: u32 = 1 << 24;

    /// A canvas whose rows follow one another with no gap.
    ///
    /// # Errors
    /// If `bytes` is too short.
    pub fn new(bytes: &'a mut [u8], width: u32, height: u32, order: PixelOrder) -> Result<Self> {
        Self::with_stride(
            bytes,
            width,
            height,
            (width as usize).saturating_mul(4),
            order,
        )
    }

    /// A canvas whose rows start `stride` bytes apart. The bytes between rows are left alone.
    ///
    /// # Errors
    /// If `stride` is less than a row, or `bytes` ends before the last row does.
    pub fn with_stride(
        bytes: &'a mut [u8],
        width: u32,
        height: u32,
        stride: usize,
        order: PixelOrder,
    ) -> Result<Self> {
        let row = u128::from(width) * 4;
        let needed = height
            .checked_sub(1)
            .map_or(0, |last| u128::from(last) * stride as u128 + row);
        if width.max(height) > Self::MAX_SIDE
            || (stride as u128) < row
            || (bytes.len() as u128) < needed
        {
            let len = bytes.len();
            let problem = format_args!(
                "{len} bytes at a stride of {stride} do not hold {width}x{height} pixels"
            );
            return Err(Error::new(ErrorKind::Argument, problem));
        }
        Ok(Self {
            bytes,
            size: UVec2::new(width, height),
            stride,
            order,
            top: 0,
        })
    }

    /// Cuts the canvas into at most `count` strips of rows, for a host to draw on its own threads.
    /// Drawing each with the same list and camera gives the same bytes as drawing the whole.
    pub fn strips(&mut self, count: u32) -> impl Iterator<Item = Canvas<'_>> {
        let Self {
            size,
            stride,
            order,
            top,
            ..
        } = *self;
        let rows = size.y.div_ceil(count.max(1)).max(1);
        let pieces = self
            .bytes
            .chunks_mut(stride.saturating_mul(rows as usize).max(1));
        pieces
            .zip((0..size.y).step_by(rows as usize))
            .map(move |(bytes, first)| Canvas {
                bytes,
                size: size.with_y(rows.min(size.y - first)),
                stride,
                order,
                top: top + first,
            })
    }

    #[inline]
    pub(super) fn size(&self) -> UVec2 {
        self.size
    }

    #[inline]
    pub(super) fn top(&self) -> u32 {
        self.top
    }

    #[inline]
    pub(super) fn order(&self) -> PixelOrder {
        self.order
    }

    #[inline(always)]
    pub(super) fn row(&mut self, y: u32) -> &mut [Rgba] {
        self.bytes[y as usize * self.stride..][..self.size.x as usize * 4]
            .as_chunks_mut()
            .0
    }

    /// The run-wide strip whose top-left pixel is this one.
    #[inline(always)]
    pub(super) fn strip(&mut self, x: usize, y: usize) -> Strip<'_> {
        Strip {
            bytes: &mut self.bytes[y * self.stride + x * 4..],
            stride: self.stride,
        }
    }
}

pub(super) struct Strip<'a> {
    bytes: &'a mut [u8],
    stride: usize,
}

impl Strip<'_> {
    #[inline(always)]
    pub(super) fn run(&mut self, row: usize) -> &mut Run {
        bytemuck::from_bytes_mut(&mut self.bytes[row * self.stride..][..size_of::<Run>()])
    }
}

impl std::fmt::Debug for Canvas<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "Canvas({}x{}, {:?})",
            self.size.x, self.size.y, self.order
        )
    }
}
