//! One piece of a frame, as a host describes it.

use glam::IVec2;

use crate::asset::frame::{Blend, FramePart, ImageSlot, Opacity, PaletteSlot};
use crate::asset::{Image, Palette, Placement};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Rect;

/// One part of a frame for an [`ArtBuilder`](crate::ArtBuilder): a rectangle of an image, with its
/// palette and its position in the frame.
#[derive(Clone, Debug)]
#[must_use]
pub struct ArtPart {
    pub(super) image: Image,
    pub(super) palette: Palette,
    source: Rect,
    position: IVec2,
    flips: (bool, bool),
    opacity: Opacity,
    blend: Blend,
}

impl ArtPart {
    /// Creates an opaque part that shows the whole image, with its top-left corner at the origin.
    pub fn new(image: &Image, palette: &Palette) -> Self {
        Self {
            image: image.clone(),
            palette: palette.clone(),
            source: image.rect(),
            position: IVec2::ZERO,
            flips: (false, false),
            opacity: Opacity::SOLID,
            blend: Blend::Normal,
        }
    }

    /// Shows only this rectangle of the image.
    pub fn source(self, source: Rect) -> Self {
        Self { source, ..self }
    }

    /// Puts the part's top-left corner at `position`.
    pub fn at(self, position: impl Into<IVec2>) -> Self {
        let position = position.into();
        Self { position, ..self }
    }

    /// Flips the part without moving it.
    pub fn flipped(self, left_right: bool, top_bottom: bool) -> Self {
        let flips = (left_right, top_bottom);
        Self { flips, ..self }
    }

    /// Sets the part's opacity.
    pub fn opacity(self, opacity: Opacity) -> Self {
        Self { opacity, ..self }
    }

    /// Sets how the part combines with what is behind it.
    pub fn blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        let (source, image) = (self.source, self.image.rect());
        if source.min().min_element() >= 0 && source.max().cmple(image.max()).all() {
            return Ok(());
        }
        let (corner, size, whole) = (source.min(), source.size(), image.size());
        let problem = format!(
            "its source of {}x{} at {}, {} leaves the image of {}x{}",
            size.x, size.y, corner.x, corner.y, whole.x, whole.y
        );
        Err(Error::new(ErrorKind::Argument, problem))
    }

    pub(super) fn in_slots(&self, image: ImageSlot, palette: PaletteSlot) -> FramePart {
        let placement = Placement::new(self.source)
            .flipped(self.flips.0, self.flips.1)
            .translated(self.position);
        FramePart {
            opacity: self.opacity,
            blend: self.blend,
            ..FramePart::solid(image, palette, placement)
        }
    }
}
