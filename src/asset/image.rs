//! A picture of palette indices.

use std::fmt;
use std::sync::{Arc, OnceLock};

use glam::UVec2;

use super::coverage::Coverage;
use super::hull::Hull;
use super::identity::Identity;
use super::palette::{IndexSet, Palette};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Rect;

/// Spare pixels before the first and after the last, so that a vector load may overhang either.
pub(crate) const PADDING: usize = 32;

/// An immutable picture of 8-bit palette indices, in rows from the top. Clones share the pixels.
///
/// A pixel is either there or a hole, whatever the palette says about its index.
#[derive(Clone)]
pub struct Image(Arc<Pixels>);

/// What every part that is drawn asks for comes first, in one cache line.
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
    /// Only turned parts need it.
    hull: OnceLock<Hull>,
}

/// How the holes of an image can be told from its indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holes {
    None,
    Key(u8),
    /// All 256 indices are drawn, so only the coverage bits tell.
    Mask,
}

impl Image {
    /// The most pixels along a side. Renderers count on 16 bits being enough.
    const MAX_SIDE: u32 = u16::MAX as u32;
    /// The most pixels in all. Renderers address them with 32 bits, signed.
    const MAX_PIXELS: u64 = 1 << 30;

    /// An image whose holes are the pixels of index `transparent`, if that is given.
    ///
    /// # Errors
    /// If there are not `width * height` indices, or a side is over 65,535.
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

    /// An image that may draw any of the 256 indices: its holes are where `drawn` is false.
    ///
    /// # Errors
    /// As for [`Image::new`], or if `drawn` is not as long as `indices`.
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
            identity: Identity::fresh(),
            size: narrowed(size),
            drawn: coverage.corners().map(narrowed),
            padded: padded.into(),
            coverage,
            holes,
            used,
            hull: OnceLock::new(),
        }))
    }

    /// A key for a host's texture cache: clones share it, and nothing else ever has it.
    #[inline]
    pub fn identity(&self) -> Identity {
        self.0.identity
    }

    /// The width and the height.
    #[inline]
    pub fn size(&self) -> UVec2 {
        self.0.size.map(u32::from).into()
    }

    /// Every index, row by row with no gaps. The index of a hole means nothing.
    pub fn indices(&self) -> &[u8] {
        &self.0.padded[PADDING..self.0.padded.len() - PADDING]
    }

    /// For each pixel, in the order of [`Image::indices`], `false` if it is a hole.
    pub fn mask(&self) -> impl ExactSizeIterator<Item = bool> {
        let UVec2 {
            x: width,
            y: height,
        } = self.size();
        (0..width * height).map(move |n| self.coverage().is_drawn(UVec2::new(n % width, n / width)))
    }

    /// The picture in `palette` as straight-alpha RGBA bytes, with holes all zero.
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

    /// Returns a handle that tells when its last clone has gone.
    #[cfg(feature = "gpu")]
    pub(crate) fn watch(&self) -> std::sync::Weak<dyn Send + Sync> {
        Arc::<Pixels>::downgrade(&self.0)
    }

    /// Returns the index of a pixel that lies within it, or `None` for a hole.
    pub(crate) fn index_at(&self, pixel: glam::IVec2) -> Option<u8> {
        let pixel = pixel.as_uvec2();
        let index = self.indices()[(pixel.y * self.size().x + pixel.x) as usize];
        self.coverage().is_drawn(pixel).then_some(index)
    }

    /// The indices with [`PADDING`] at both ends.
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

    /// The first and last corner of the smallest rectangle around the drawn pixels.
    #[inline(always)]
    pub(crate) fn drawn(&self) -> [UVec2; 2] {
        self.0.drawn.map(|corner| corner.map(u32::from).into())
    }

    #[inline]
    pub(crate) fn hull(&self) -> Hull {
        *self.0.hull.get_or_init(|| Hull::around(&self.0.coverage))
    }

    /// The indices of the pixels that are drawn.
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
