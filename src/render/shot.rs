//! Renders a draw list into an owned picture, for saving or comparing.

use std::borrow::Cow;

use glam::UVec2;

use super::{Camera, Canvas, CpuRenderer, PixelOrder};
use crate::asset::Rgba;
use crate::draw::DrawList;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Rect;
use crate::limits::Limits;

/// The settings for drawing a [`Picture`]: a rectangle of the world, a zoom and a background.
///
/// ```
/// use retrocel::{DrawList, Game, Player, Shot};
///
/// let player = Player::new(&Game::demo().load("alfred/room")?);
/// let mut list = DrawList::new();
/// player.draw(&mut list);
/// let picture = Shot::new(player.natural_view()).zoomed(2).draw(&list)?;
/// assert_eq!(picture.size().to_array(), [1280, 800]);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Shot {
    view: Rect,
    zoom: u32,
    is_fine: bool,
    background: Rgba,
    limits: Limits,
}

impl Shot {
    /// Creates a shot of the world rectangle `view`, with no zoom and a transparent background.
    pub fn new(view: Rect) -> Self {
        Self {
            view,
            zoom: 1,
            is_fine: false,
            background: [0; 4],
            limits: Limits::default(),
        }
    }

    /// Sets the zoom, so that each world pixel is drawn as a square of `zoom` by `zoom` pixels.
    pub fn zoomed(self, zoom: u32) -> Self {
        Self { zoom, ..self }
    }

    /// Chooses whether scaled and rotated parts are sampled once for each pixel of the zoomed
    /// picture, which keeps their detail. By default they are sampled once for each world pixel.
    /// Other parts look the same either way.
    pub fn fine(self, is_fine: bool) -> Self {
        Self { is_fine, ..self }
    }

    /// Sets an opaque background colour, given as red, green and blue.
    pub fn on(self, [red, green, blue]: [u8; 3]) -> Self {
        Self {
            background: [red, green, blue, u8::MAX],
            ..self
        }
    }

    /// Sets the limits on the picture's size and on the number of pixels drawn.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Returns the picture's width and height in pixels.
    ///
    /// # Errors
    /// Fails if the picture would have no pixels, or if a side would exceed its limit.
    pub fn size(&self) -> Result<UVec2> {
        let [width, height] = self
            .view
            .size()
            .to_array()
            .map(|side| u64::from(side) * u64::from(self.zoom));
        if width == 0 || height == 0 {
            return Err(
                Error::new(ErrorKind::Argument, "the picture would have no pixels")
                    .remedy("give the view and the scale sizes of at least 1"),
            );
        }
        let checked = self.limits.check_sides("the picture", width, height);
        checked.map_err(|error| error.remedy("choose a smaller view or scale"))?;
        Ok(UVec2::new(width as u32, height as u32))
    }

    /// Draws `list` on the CPU.
    ///
    /// # Errors
    /// Fails if [`Shot::size`] does, or if the parts together cover more pixels than the limits
    /// allow.
    pub fn draw(&self, list: &DrawList) -> Result<Picture> {
        let size = self.check_limits(list)?;
        let mut pixels = vec![0; size.x as usize * size.y as usize * 4];
        let mut canvas = Canvas::new(&mut pixels, size.x, size.y, PixelOrder::Rgba)?;
        let (list, camera) = self.list_and_camera(list);
        CpuRenderer::new().draw_on(self.background(), &list, camera, &mut canvas);
        Ok(Picture::from_premultiplied(size, pixels))
    }

    /// Checks the limits, and returns the picture's size.
    pub(super) fn check_limits(&self, list: &DrawList) -> Result<UVec2> {
        let size = self.size()?;
        let areas = list
            .entries()
            .iter()
            .map(|entry| entry.bounds.intersection(self.view).area());
        let drawn = areas
            .fold(0, u64::saturating_add)
            .saturating_mul(u64::from(self.zoom).pow(2));
        self.limits.check_drawn(drawn)?;
        Ok(size)
    }

    pub(super) fn background(&self) -> Rgba {
        self.background
    }

    /// Returns the list and the camera that either renderer must use for this shot.
    pub(super) fn list_and_camera<'a>(&self, list: &'a DrawList) -> (Cow<'a, DrawList>, Camera) {
        match self
            .is_fine
            .then(|| list.resampled(self.view, self.zoom))
            .flatten()
        {
            Some(resampled) => (Cow::Owned(resampled), Camera::default()),
            None => (
                Cow::Borrowed(list),
                Camera::at(self.view.min()).zoomed(self.zoom),
            ),
        }
    }

    #[cfg(feature = "export")]
    pub(crate) fn without_background(self) -> Self {
        Self {
            background: [0; 4],
            ..self
        }
    }
}

/// A finished picture, as RGBA pixels with straight alpha.
///
/// Rows run from top to bottom with no padding. All four bytes of a transparent pixel are zero.
///
/// ```
/// use retrocel::{DrawList, Rect, Shot};
///
/// let shot = Shot::new(Rect::new(0, 0, 2, 1)).on([10, 20, 30]);
/// let picture = shot.draw(&DrawList::new())?;
/// assert_eq!(picture.size().to_array(), [2, 1]);
/// assert_eq!(picture.rgba(), [10, 20, 30, 255, 10, 20, 30, 255]);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    size: UVec2,
    pixels: Vec<u8>,
}

impl Picture {
    pub(super) fn from_premultiplied(size: UVec2, mut pixels: Vec<u8>) -> Self {
        for [color @ .., alpha] in pixels.as_chunks_mut::<4>().0 {
            if !matches!(*alpha, 0 | u8::MAX) {
                let alpha = u32::from(*alpha);
                *color = color
                    .map(|channel| ((u32::from(channel) * 255 + alpha / 2) / alpha).min(255) as u8);
            }
        }
        Self { size, pixels }
    }

    /// Returns the width and height in pixels.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// Returns the pixels, as four bytes each: red, green, blue and alpha.
    pub fn rgba(&self) -> &[u8] {
        &self.pixels
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Picture({}x{})", self.size.x, self.size.y)
    }
}
