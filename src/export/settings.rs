//! What to export, and how it is framed.

use std::path::Path;

use super::Engine;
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
    /// A folder with a PNG for each frame, and their timing in `frames.json`.
    Frames,
}

impl Format {
    /// `apng`, `gif` or `json`; nothing for a folder.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Apng => "apng",
            Self::Gif => "gif",
            Self::Sheet => "json",
            Self::Frames => "",
        }
    }

    /// Whether it can hold several animations, each under a name.
    #[doc(hidden)]
    pub fn has_tags(self) -> bool {
        matches!(self, Self::Sheet | Self::Frames)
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
    pub(super) every_frame: bool,
    pub(super) is_fine: bool,
    pub(super) is_indexed: bool,
    pub(super) trims: bool,
    pub(super) page_size: Option<u32>,
    pub(super) loops: u16,
    pub(super) engine: Option<Engine>,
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
            every_frame: false,
            is_fine: false,
            is_indexed: false,
            trims: true,
            page_size: None,
            loops: 0,
            engine: None,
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

    /// Puts all of the asset's animations in a sheet or a folder of frames. The other formats hold one.
    /// An asset with no animations gives all its stored frames instead.
    pub fn every_animation(self, every_animation: bool) -> Self {
        Self {
            every_animation,
            ..self
        }
    }

    /// With [`Export::every_animation`], also takes in each stored frame that is in no animation.
    /// Otherwise a warning counts those.
    pub fn every_frame(self, every_frame: bool) -> Self {
        Self {
            every_frame,
            ..self
        }
    }

    /// As [`Shot::fine`].
    pub fn fine(self, is_fine: bool) -> Self {
        Self { is_fine, ..self }
    }

    /// Writes each PNG or APNG with a palette and the game's own indices, wherever one palette
    /// serves it. Any other is in full colour, with a warning. A GIF ignores this.
    pub fn indexed(self, is_indexed: bool) -> Self {
        Self { is_indexed, ..self }
    }

    /// Whether a sheet's frames lose their clear margins, which they do by default.
    pub fn trim(self, trims: bool) -> Self {
        Self { trims, ..self }
    }

    /// Keeps each side of a sheet's pages within this. Page 2 of `a.png` is `a.2.png`.
    pub fn page_size(self, side: u32) -> Self {
        Self {
            page_size: Some(side),
            ..self
        }
    }

    /// How many times an APNG or a GIF plays. The default, 0, is for ever.
    pub fn loops(self, loops: u16) -> Self {
        Self { loops, ..self }
    }

    /// Chooses a sheet's names, trimming, pages and further files for this engine.
    pub fn for_engine(self, engine: Engine) -> Self {
        Self {
            engine: Some(engine),
            ..self
        }
    }

    /// Raises or lowers the limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The pixels that are drawn along each of the world's.
    pub(super) fn detail(&self) -> u32 {
        if self.is_fine { self.zoom } else { 1 }
    }

    /// The rest of the zoom. Frames are enlarged last, once trimmed, compared and indexed.
    pub(super) fn enlargement(&self) -> u32 {
        if self.is_fine { 1 } else { self.zoom }
    }

    /// A shot without the enlargement.
    pub(super) fn shot(&self, view: Rect) -> Shot {
        let shot = Shot::new(view).zoomed(self.detail()).fine(self.is_fine);
        (self.background.into_iter()).fold(shot.limits(self.limits), Shot::on)
    }
}
