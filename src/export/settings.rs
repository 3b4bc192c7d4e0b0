//! What to export, and how it is framed.

use super::format::Target;
use super::{Engine, Format, Layout};
use crate::{Limits, Rect, Shot, Ticks};

/// How to export an item. The player supplies the rest: its animation, rate, variant, mirroring
/// and edits. A setting that the format has no use for is ignored.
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
    file_per_animation: bool,
    pub(super) releases_loops: bool,
    pub(super) layout: Layout,
    pub(super) padding: Option<u32>,
    pub(super) extrusion: u32,
    pub(super) has_power_of_two_sides: bool,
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
            file_per_animation: false,
            releases_loops: false,
            layout: Layout::Packed,
            padding: None,
            extrusion: 0,
            has_power_of_two_sides: false,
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

    /// Puts all of the asset's animations in a sheet, a folder of frames, an Aseprite file or a contact sheet.
    /// An asset with no animations gives all its stored frames instead.
    pub fn every_animation(self, every_animation: bool) -> Self {
        Self {
            every_animation,
            ..self
        }
    }

    /// Makes an APNG or a GIF of each animation. The path is then a folder, and its files are named
    /// like `03-walk.gif`.
    pub fn file_per_animation(self, file_per_animation: bool) -> Self {
        Self {
            file_per_animation,
            ..self
        }
    }

    /// With [`Export::every_animation`] or [`Export::file_per_animation`], also takes in each stored frame that is in no animation.
    /// Otherwise a warning counts those.
    pub fn every_frame(self, every_frame: bool) -> Self {
        Self {
            every_frame,
            ..self
        }
    }

    /// Plays a loop that waits for [`Player::release`](crate::Player::release) once, and goes on to
    /// the end of the animation. By default the export ends with that loop.
    pub fn release_loops(self, releases_loops: bool) -> Self {
        Self {
            releases_loops,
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

    /// Arranges a sheet's frames. The default is [`Layout::Packed`].
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Leaves this many clear pixels between a sheet's frames, whatever the zoom. The default is 1
    /// if they are packed, and 0 in rows.
    pub fn padding(self, pixels: u8) -> Self {
        Self {
            padding: Some(pixels.into()),
            ..self
        }
    }

    /// Repeats the edges of each of a sheet's frames by this many pixels, outside its rectangle.
    pub fn extrude(self, pixels: u8) -> Self {
        Self {
            extrusion: pixels.into(),
            ..self
        }
    }

    /// Makes both sides of each of a sheet's pages a power of two.
    pub fn power_of_two(self, has_power_of_two_sides: bool) -> Self {
        Self {
            has_power_of_two_sides,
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

    /// Returns whether it writes exactly one file, which could go to a pipe.
    #[doc(hidden)]
    pub fn is_one_file(&self) -> bool {
        self.target() == Target::File
    }

    /// Returns the extension of the path that it is given, or nothing for a folder.
    #[doc(hidden)]
    pub fn extension(&self) -> &'static str {
        match self.target() {
            Target::Folder => "",
            _ => self.format.extension(),
        }
    }

    pub(super) fn target(&self) -> Target {
        match self.has_file_per_animation() {
            true => Target::Folder,
            false => self.format.target(),
        }
    }

    pub(super) fn has_file_per_animation(&self) -> bool {
        self.file_per_animation && matches!(self.format, Format::Apng | Format::Gif)
    }

    pub(super) fn holds_every_animation(&self) -> bool {
        let holds_several = self.format.has_tags() || self.format == Format::Contact;
        self.has_file_per_animation() || self.every_animation && holds_several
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
