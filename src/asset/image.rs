//! Images whose pixels are palette indices.

use std::fmt;
use std::sync::{Arc, OnceLock};

use glam::UVec2;

use super::coverage::Coverage;
use super::hull::Hull;
use super::identity::Identity;
use super::palette::{IndexSet, Palette};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Rect;

/// The number of spare pixels before the first and after the last, so that a vector load may run
/// past either end.
pub(crate) const PADDING: usize = 32;

/// An immutable picture of 8-bit palette indices, in rows from the top. Clones share the pixels.
///
/// Each pixel is either drawn or a hole. A hole is transparent whatever colour the palette gives
/// its index.
///
/// ```
/// use retrocel::{Image, Palette};
///
/// let image = Image::new(2, 1, &[0, 1], Some(0))?; // Index 0 marks the holes.
/// let palette = Palette::new([[0, 0, 255, 255], [255, 0, 0, 255]]);
/// assert_eq!(image.to_rgba(&palette), [0, 0, 0, 0, 255, 0, 0, 255]);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[doc(alias = "Texture", alias = "Bitmap")]
#[derive(Clone)]
pub struct Image(Arc<Pixels>);

/// An image's shared data. The fields that are read for every drawn part come first, in one cache
/// line.
#[repr(C, align(64))]
struct Pixels {
    used: IndexSet,
    padded: Box<[u8]>,
    size: [u16; 2],
    /// The corners of the smallest rectangle around the drawn pixels.
    drawn: [[u16; 2]; 2],
    holes: Holes,
    identity: Identity,
    coverage: Coverage,
    /// The bounding octagon. It is computed on demand, because only rotated parts need it.
    hull: OnceLock<Hull>,
}

/// How to tell an image's holes from its drawn pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holes {
    None,
    /// The pixels with this index are holes.
    Key(u8),
    /// All 256 indices are drawn, so only the coverage mask identifies the holes.
    Mask,
}

impl Image {
    /// The maximum width or height. Renderers rely on it fitting in 16 bits.
    const MAX_SIDE: u32 = u16::MAX as u32;
    /// The maximum number of pixels. Renderers address them with signed 32-bit integers.
    const MAX_PIXELS: u64 = 1 << 30;

    /// Creates an image from its indices, in rows from the top. If `transparent` is given, the
    /// pixels with that index are holes.
    ///
    /// # Errors
    /// Fails if there are not exactly `width * height` indices, if a side is over 65,535, or if
    /// there are over 2^30 pixels.
    pub fn new(width: u32, height: u32, indices: &[u8], transparent: Option<u8>) -> Result<Self> {
        let padded = Self::pad(width, height, indices)?;
        let mut used = IndexSet::of(indices.iter().copied());
        let key = transparent.filter(|&key| used.remove(key));
        let coverage = Coverage::new(UVec2::new(width, height), indices, |index| {
            Some(index) != key
        });
        let holes = key.map_or(Holes::None, Holes::Key);
        Ok(Self::assemble(
            UVec2::new(width, height),
            padded,
            coverage,
            holes,
            used,
        ))
    }

    /// Creates an image whose holes are the pixels where `drawn` is false. Such an image can draw
    /// all 256 indices and still have holes.
    ///
    /// # Errors
    /// Fails as [`Image::new`] does, or if `drawn` and `indices` differ in length.
    pub fn masked(width: u32, height: u32, indices: &[u8], drawn: &[bool]) -> Result<Self> {
        let mut padded = Self::pad(width, height, indices)?;
        if drawn.len() != indices.len() {
            return Err(Error::new(
                ErrorKind::Argument,
                "the mask and the image differ in size",
            ));
        }
        let shown = indices.iter().zip(drawn).filter(|(_, drawn)| **drawn);
        let used = IndexSet::of(shown.map(|(index, _)| *index));
        let spare = used.first_missing();
        let holes = match spare {
            _ if !drawn.contains(&false) => Holes::None,
            Some(key) => Holes::Key(key),
            None => Holes::Mask,
        };
        for (index, &drawn) in padded[PADDING..].iter_mut().zip(drawn) {
            *index = if drawn { *index } else { spare.unwrap_or(0) };
        }
        let coverage = Coverage::new(UVec2::new(width, height), drawn, |drawn| drawn);
        Ok(Self::assemble(
            UVec2::new(width, height),
            padded,
            coverage,
            holes,
            used,
        ))
    }

    fn pad(width: u32, height: u32, indices: &[u8]) -> Result<Vec<u8>> {
        let pixels = u64::from(width) * u64::from(height);
        if width.max(height) > Self::MAX_SIDE || pixels > Self::MAX_PIXELS {
            let problem = format_args!("an image of {width}x{height} is past the renderers' limit");
            return Err(Error::new(ErrorKind::Limit, problem));
        }
        if pixels != indices.len() as u64 {
            let problem = format_args!("{} indices do not fill {width}x{height}", indices.len());
            return Err(Error::new(ErrorKind::Argument, problem));
        }
        Ok([&[0; PADDING], indices, &[0; PADDING]].concat())
    }

    fn assemble(
        size: UVec2,
        padded: Vec<u8>,
        coverage: Coverage,
        holes: Holes,
        used: IndexSet,
    ) -> Self {
        let narrowed = |point: UVec2| [point.x as u16, point.y as u16];
        Self(Arc::new(Pixels {
            identity: Identity::unique(),
            size: narrowed(size),
            drawn: coverage.corners().map(narrowed),
            padded: padded.into(),
            coverage,
            holes,
            used,
            hull: OnceLock::new(),
        }))
    }

    /// Returns a key for a host's texture cache. Clones share the key, and no other image or
    /// palette ever has it.
    #[inline]
    pub fn identity(&self) -> Identity {
        self.0.identity
    }

    /// Returns the width and the height.
    #[inline]
    pub fn size(&self) -> UVec2 {
        self.0.size.map(u32::from).into()
    }

    /// Returns every pixel's index, row by row with no padding. The index of a hole is meaningless.
    pub fn indices(&self) -> &[u8] {
        &self.0.padded[PADDING..self.0.padded.len() - PADDING]
    }

    /// Returns whether each pixel is drawn, in the order of [`Image::indices`]. A hole gives
    /// `false`.
    pub fn mask(&self) -> impl ExactSizeIterator<Item = bool> {
        let UVec2 {
            x: width,
            y: height,
        } = self.size();
        (0..width * height).map(move |n| self.coverage().is_drawn(UVec2::new(n % width, n / width)))
    }

    /// Returns the image coloured by `palette`, as straight-alpha RGBA bytes. Holes are all zero.
    pub fn to_rgba(&self, palette: &Palette) -> Vec<u8> {
        let pixels = self.indices().iter().zip(self.mask());
        pixels
            .flat_map(|(&index, drawn)| if drawn { palette.color(index) } else { [0; 4] })
            .collect()
    }

    #[inline]
    pub(crate) fn rect(&self) -> Rect {
        Rect::new(0, 0, self.size().x, self.size().y)
    }

    pub(crate) fn has_pixels_of(&self, other: &Self) -> bool {
        (self.size(), self.holes(), self.indices())
            == (other.size(), other.holes(), other.indices())
            && (self.holes() != Holes::Mask || self.mask().eq(other.mask()))
    }

    /// Returns a weak handle that tells when the image's last clone has been dropped.
    #[cfg(feature = "gpu")]
    pub(crate) fn watch(&self) -> std::sync::Weak<dyn Send + Sync> {
        Arc::<Pixels>::downgrade(&self.0)
    }

    /// Returns a pixel's index, or `None` for a hole. The pixel must lie within the image.
    pub(crate) fn index_at(&self, pixel: glam::IVec2) -> Option<u8> {
        let pixel = pixel.as_uvec2();
        let index = self.indices()[(pixel.y * self.size().x + pixel.x) as usize];
        self.coverage().is_drawn(pixel).then_some(index)
    }

    /// Returns the indices with [`PADDING`] at both ends.
    #[inline]
    pub(crate) fn padded(&self) -> &[u8] {
        &self.0.padded
    }

    #[inline]
    pub(crate) fn coverage(&self) -> &Coverage {
        &self.0.coverage
    }

    #[inline]
    pub(crate) fn holes(&self) -> Holes {
        self.0.holes
    }

    /// Returns the minimum and maximum corners of the smallest rectangle around the drawn pixels.
    #[inline(always)]
    pub(crate) fn drawn(&self) -> [UVec2; 2] {
        self.0.drawn.map(|corner| corner.map(u32::from).into())
    }

    #[inline]
    pub(crate) fn hull(&self) -> Hull {
        *self.0.hull.get_or_init(|| Hull::around(&self.0.coverage))
    }

    /// Returns the set of indices that the drawn pixels use.
    #[inline]
    pub(crate) fn used(&self) -> IndexSet {
        self.0.used
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({}x{})", self.size().x, self.size().y)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mask_tells_holes_from_pixels_of_the_same_index() {
        for colors in [3, 256] {
            let indices: Vec<u8> = (0..600).map(|n| (n / 2 % colors) as u8).collect();
            let drawn: Vec<bool> = (0..600).map(|n| n % 2 == 0).collect();
            let image = Image::masked(30, 20, &indices, &drawn).unwrap();
            assert_eq!(image.mask().collect::<Vec<_>>(), drawn);
            assert!(
                image
                    .indices()
                    .iter()
                    .step_by(2)
                    .eq(indices.iter().step_by(2))
            );
            assert_eq!(image.holes() == Holes::Mask, colors == 256);
        }
    }

    #[test]
    fn indices_that_do_not_fill_the_image_are_refused() {
        assert_eq!(
            Image::new(2, 2, &[0; 3], None).unwrap_err().kind(),
            ErrorKind::Argument
        );
        assert_eq!(
            Image::new(70_000, 0, &[], None).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}
