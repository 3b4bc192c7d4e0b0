//! A host's pixel buffer.

use std::ops::Range;

use glam::UVec2;

use crate::asset::{Palette, Rgba};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Rect;
use crate::render::Camera;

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
    pub(super) fn arrange(self, [red, green, blue, alpha]: Rgba) -> Rgba {
        match self {
            Self::Rgba => [red, green, blue, alpha],
            Self::Bgra => [blue, green, red, alpha],
        }
    }

    #[inline(always)]
    pub(super) fn colors_of(self, palette: &Palette) -> &[Rgba; 256] {
        match self {
            Self::Rgba => palette.colors(),
            Self::Bgra => palette.swapped_colors(),
        }
    }
}

/// A pixel buffer to draw into, borrowed from the host.
///
/// Each pixel has four bytes, and rows run from top to bottom. Alpha is premultiplied, which makes
/// no difference where it is 255.
///
/// ```
/// use retrocel::{Camera, Canvas, CpuRenderer, DrawList, PixelOrder};
///
/// let mut pixels = [0; 2 * 2 * 4];
/// let mut canvas = Canvas::new(&mut pixels, 2, 2, PixelOrder::Bgra)?;
/// let red = [255, 0, 0, 255];
/// CpuRenderer::new().draw_on(red, &DrawList::new(), Camera::default(), &mut canvas);
/// assert_eq!(pixels[..4], [0, 0, 255, 255]);
/// # Ok::<(), retrocel::Error>(())
/// ```
pub struct Canvas<'a> {
    bytes: &'a mut [u8],
    size: UVec2,
    stride: usize,
    order: PixelOrder,
    /// The row of the whole picture at which this strip starts.
    top: u32,
}

impl<'a> Canvas<'a> {
    /// The longest side. It keeps pixel coordinates, and their sums, well inside `i32`.
    pub(super) const MAX_SIDE: u32 = 1 << 24;

    /// Creates a canvas whose rows follow one another with no padding.
    ///
    /// # Errors
    /// Fails if `bytes` is too short, or if a side is longer than 16,777,216 pixels.
    pub fn new(bytes: &'a mut [u8], width: u32, height: u32, order: PixelOrder) -> Result<Self> {
        Self::with_stride(
            bytes,
            width,
            height,
            (width as usize).saturating_mul(4),
            order,
        )
    }

    /// Creates a canvas whose rows start `stride` bytes apart. The bytes between rows are never
    /// written.
    ///
    /// # Errors
    /// Fails if `stride` is shorter than a row, if `bytes` ends before the last row does, or if a
    /// side is longer than 16,777,216 pixels.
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

    /// Returns the world pixels that the canvas shows under `camera`, wholly or in part. A host can
    /// leave anything outside this rectangle out of its draw list.
    pub fn visible(&self, camera: Camera) -> Rect {
        let above = UVec2::new(0, self.top);
        Rect::between(
            camera.to_world(above),
            camera.visible(self.size + above).max(),
        )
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

    #[inline(always)]
    pub(super) fn pixels(&self, y: u32) -> &[Rgba] {
        self.bytes[y as usize * self.stride..][..self.size.x as usize * 4]
            .as_chunks()
            .0
    }

    /// Copies these columns of the first of `rows` to the others.
    #[inline(always)]
    pub(super) fn repeat_row(&mut self, rows: Range<u32>, columns: Range<usize>) {
        let start = |y: u32| y as usize * self.stride + columns.start * 4;
        let first = start(rows.start);
        for y in rows.skip(1) {
            self.bytes
                .copy_within(first..first + columns.len() * 4, start(y));
        }
    }

    /// Returns a canvas over `pixels` with this canvas's byte order, as the strip of another
    /// picture that starts at row `top`. `pixels` must fill `size`.
    pub(super) fn with_pixels<'b>(
        &self,
        pixels: &'b mut [Rgba],
        size: UVec2,
        top: u32,
    ) -> Canvas<'b> {
        Canvas {
            bytes: pixels.as_flattened_mut(),
            size,
            stride: size.x as usize * 4,
            order: self.order,
            top,
        }
    }

    /// Returns these rows as a band. `rows` must not be empty.
    #[inline(always)]
    pub(super) fn band(&mut self, rows: Range<usize>) -> Band<'_> {
        Band {
            bytes: &mut self.bytes[rows.start * self.stride..],
            stride: self.stride,
            width: self.size.x as usize,
            height: rows.len(),
            order: self.order,
        }
    }
}

pub(super) struct Band<'a> {
    bytes: &'a mut [u8],
    stride: usize,
    pub width: usize,
    pub height: usize,
    pub order: PixelOrder,
}

impl Band<'_> {
    #[inline(always)]
    pub(super) fn row(&mut self, row: usize) -> &mut [Rgba] {
        self.bytes[row * self.stride..][..self.width * 4]
            .as_chunks_mut()
            .0
    }

    /// Returns the bytes of the `N` pixels from `x` onwards, in each of these rows.
    #[inline(always)]
    pub(super) fn column<const N: usize>(
        &mut self,
        x: usize,
        rows: Range<usize>,
    ) -> impl Iterator<Item = &mut [u8]> {
        let starts = self.bytes[rows.start * self.stride + x * 4..].chunks_mut(self.stride);
        starts.take(rows.len()).map(|bytes| &mut bytes[..N * 4])
    }

    /// Fills the band with `background`, if there is one. The colour must be in the canvas's byte
    /// order.
    #[inline(always)]
    pub(super) fn fill(&mut self, background: Option<Rgba>) {
        if let Some(color) = background {
            for row in 0..self.height {
                self.row(row).fill(color);
            }
        }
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
