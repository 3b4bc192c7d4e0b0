//! What to export, and how it is framed.

use std::path::Path;

use crate::{Limits, Rect, Shot, Ticks};

/// A kind of file that holds animation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An animated PNG: exact colours and alpha, timed to the millisecond.
    Apng,
    /// A GIF: 256 colours in a frame, no translucency, and no frame under 20 ms.
    Gif,
    /// JSON in Aseprite's array layout, and a packed PNG beside it.
    Sheet,
}

impl Format {
    /// `apng`, `gif` or `json`.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Apng => "apng",
            Self::Gif => "gif",
            Self::Sheet => "json",
        }
    }

    /// The format whose extension `path` has, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        let mut formats = [Self::Apng, Self::Gif, Self::Sheet].into_iter();
        formats.find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }
}

/// How to export an animation. The player supplies the rest: its animation, rate, variant,
/// mirroring and edits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Export {
    pub(super) format: Format,
    pub(super) ticks: Option<Ticks>,
    pub(super) view: Option<Rect>,
    pub(super) zoom: u32,
    pub(super) background: Option<[u8; 3]>,
    pub(super) hitboxes: bool,
    pub(super) every_animation: bool,
    pub(super) limits: Limits,
}

impl Export {
    /// One whole loop of the player's animation, unzoomed, on a transparent backdrop.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            ticks: None,
            view: None,
            zoom: 1,
            background: None,
            hitboxes: false,
            every_animation: false,
            limits: Limits::default(),
        }
    }

    /// Covers this many ticks from tick 0, in place of [`Player::loop_ticks`](crate::Player::loop_ticks).
    pub fn ticks(self, ticks: impl Into<Ticks>) -> Self {
        Self {
            ticks: Some(ticks.into()),
            ..self
        }
    }

    /// Shows this rectangle of the world. The default is the natural view, grown to hold all that
    /// is drawn.
    pub fn view(self, view: Rect) -> Self {
        Self {
            view: Some(view),
            ..self
        }
    }

    /// Makes each pixel a square with this side.
    pub fn zoomed(self, zoom: u32) -> Self {
        Self { zoom, ..self }
    }

    /// Draws on an opaque backdrop of this red, green and blue.
    pub fn on(self, background: [u8; 3]) -> Self {
        Self {
            background: Some(background),
            ..self
        }
    }

    /// Outlines the hitboxes.
    pub fn hitboxes(self, hitboxes: bool) -> Self {
        Self { hitboxes, ..self }
    }

    /// Puts all of the asset's animations in a sheet. The other formats always hold one.
    pub fn every_animation(self, every_animation: bool) -> Self {
        Self {
            every_animation,
            ..self
        }
    }

    /// Raises or lowers the limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// An unzoomed shot. Frames are enlarged last, once trimmed, compared and indexed.
    pub(super) fn shot(&self, view: Rect) -> Shot {
        self.background
            .into_iter()
            .fold(Shot::new(view).limits(self.limits), Shot::on)
    }
}
