//! Which part of the world a target shows.

use glam::{IVec2, UVec2};

use crate::geometry::Rect;

/// A view of the world in whole pixels. The default shows the origin at the top left, unzoomed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Camera {
    corner: IVec2,
    zoom: u32,
}

impl Default for Camera {
    fn default() -> Self {
        Self::at(IVec2::ZERO)
    }
}

impl Camera {
    /// Shows the world's pixel `corner` at the target's top left.
    pub fn at(corner: impl Into<IVec2>) -> Self {
        Self {
            corner: corner.into(),
            zoom: 1,
        }
    }

    /// Makes each pixel of the world a square with this side. 0 counts as 1.
    pub fn zoomed(self, zoom: u32) -> Self {
        Self {
            zoom: zoom.max(1),
            ..self
        }
    }

    /// Returns the pixel of the world under this pixel of the target, which may lie outside it.
    #[doc(alias = "pick", alias = "screen_to_world")]
    pub fn world_at(self, pixel: impl Into<IVec2>) -> IVec2 {
        let zoom = i32::try_from(self.zoom).unwrap_or(i32::MAX);
        (self.corner).saturating_add(pixel.into().div_euclid(IVec2::splat(zoom)))
    }

    #[inline]
    pub(crate) fn zoom(self) -> u32 {
        self.zoom
    }

    /// The pixels of the world that a target of this size shows, wholly or in part.
    pub(crate) fn visible(self, target: UVec2) -> Rect {
        Rect::new(
            self.corner.x,
            self.corner.y,
            target.x.div_ceil(self.zoom),
            target.y.div_ceil(self.zoom),
        )
    }

    /// The pixel of the world under one of the target.
    #[inline]
    pub(crate) fn to_world(self, pixel: UVec2) -> IVec2 {
        // Renderers call this for every row of every part, where a division would show.
        let offset = if self.zoom == 1 {
            pixel
        } else {
            pixel / self.zoom
        };
        self.corner.saturating_add_unsigned(offset)
    }
}
