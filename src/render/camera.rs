//! The camera, which chooses the region of the world that a target shows.

use glam::{IVec2, UVec2};

use crate::geometry::Rect;

/// A view of the world, in whole pixels.
///
/// The default camera shows the world's origin at the top left of the target, with no zoom.
///
/// ```
/// use retrocel::Camera;
///
/// let camera = Camera::at([-64, -96]).zoomed(4);
/// assert_eq!(camera.world_at([0, 0]).to_array(), [-64, -96]);
/// assert_eq!(camera.world_at([9, 4]).to_array(), [-62, -95]);
/// ```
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
    /// Creates a camera that shows the world pixel `corner` at the top left of the target.
    pub fn at(corner: impl Into<IVec2>) -> Self {
        Self {
            corner: corner.into(),
            zoom: 1,
        }
    }

    /// Sets the zoom, so that each world pixel is drawn as a square of `zoom` by `zoom` pixels. A
    /// zoom of 0 counts as 1.
    pub fn zoomed(self, zoom: u32) -> Self {
        Self {
            zoom: zoom.max(1),
            ..self
        }
    }

    /// Returns the world pixel that is shown at `pixel` of the target. `pixel` may lie outside the
    /// target.
    #[doc(alias = "pick", alias = "screen_to_world")]
    pub fn world_at(self, pixel: impl Into<IVec2>) -> IVec2 {
        let zoom = i32::try_from(self.zoom).unwrap_or(i32::MAX);
        (self.corner).saturating_add(pixel.into().div_euclid(IVec2::splat(zoom)))
    }

    #[inline]
    pub(crate) fn zoom(self) -> u32 {
        self.zoom
    }

    /// Returns the world pixels that a target of this size shows, wholly or in part.
    pub(crate) fn visible(self, target: UVec2) -> Rect {
        Rect::new(
            self.corner.x,
            self.corner.y,
            target.x.div_ceil(self.zoom),
            target.y.div_ceil(self.zoom),
        )
    }

    /// Returns the world pixel that is shown at `pixel` of the target.
    #[inline]
    pub(crate) fn to_world(self, pixel: UVec2) -> IVec2 {
        // Renderers call this for every row of every part, so a needless division would be
        // noticeable.
        let offset = if self.zoom == 1 {
            pixel
        } else {
            pixel / self.zoom
        };
        self.corner.saturating_add_unsigned(offset)
    }
}
