//! The settings of an export: what it includes, and how it is framed.

use super::format::Target;
use super::{Engine, Format, Layout};
use crate::{Limits, Rect, Shot, Ticks};

/// The settings for exporting an item.
///
/// The player supplies the rest: the animation, rate, variant, mirroring and edits. A setting that
/// the format does not support is ignored.
///
/// ```
/// use retrocel::export::{Export, Format};
/// use retrocel::{Game, Player};
///
/// let player = Player::new(&Game::demo().load("castlevania/knight")?);
/// let export = Export::new(Format::Apng).zoomed(2).on([32, 32, 64]);
/// let encoded = export.encode(&player, "knight.apng")?;
/// let (_path, bytes) = &encoded.files()[0];
/// assert!(bytes.starts_with(b"\x89PNG"));
/// # Ok::<(), retrocel::Error>(())
/// ```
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
    /// Returns the default settings for `format`: one whole loop of the player's animation, with no
    /// zoom, on a transparent backdrop.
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

    /// Exports this many ticks from tick 0. The default is
    /// [`Player::loop_ticks`](crate::Player::loop_ticks).
    pub fn ticks(self, ticks: impl Into<Ticks>) -> Self {
        Self {
            ticks: Some(ticks.into()),
            ..self
        }
    }

    /// Sets the rectangle of the world that is shown. The default is the natural view, grown to
    /// hold everything that is drawn.
    pub fn view(self, view: Rect) -> Self {
        Self {
            view: Some(view),
            ..self
        }
    }

    /// Enlarges each pixel to a square of side `zoom`.
    pub fn zoomed(self, zoom: u32) -> Self {
        Self { zoom, ..self }
    }

    /// Draws on an opaque backdrop, whose colour is given as red, green and blue.
    pub fn on(self, background: [u8; 3]) -> Self {
        Self {
            background: Some(background),
            ..self
        }
    }

    /// Sets whether the hitboxes are outlined.
    pub fn hitboxes(self, hitboxes: bool) -> Self {
        Self { hitboxes, ..self }
    }

    /// Puts all of the asset's animations in a sheet, a folder of frames, an Aseprite file or a
    /// contact sheet. For an asset with no animations, all its stored frames are exported instead.
    pub fn every_animation(self, every_animation: bool) -> Self {
        Self {
            every_animation,
            ..self
        }
    }

    /// Makes a separate APNG or GIF of each animation. The path then names a folder, whose files
    /// are named like `03-walk.gif`.
    pub fn file_per_animation(self, file_per_animation: bool) -> Self {
        Self {
            file_per_animation,
            ..self
        }
    }

    /// Also exports each stored frame that is in no animation. This applies only with
    /// [`Export::every_animation`] or [`Export::file_per_animation`]. If it is off, a warning
    /// counts the frames that are left out.
    pub fn every_frame(self, every_frame: bool) -> Self {
        Self {
            every_frame,
            ..self
        }
    }

    /// Releases each loop that waits for [`Player::release`](crate::Player::release) after one
    /// pass, so that the export goes on to the end of the animation. By default the export ends
    /// with such a loop.
    pub fn release_loops(self, releases_loops: bool) -> Self {
        Self {
            releases_loops,
            ..self
        }
    }

    /// Samples scaled and rotated parts at the output's resolution, which keeps their detail when
    /// zoomed. See [`Shot::fine`].
    pub fn fine(self, is_fine: bool) -> Self {
        Self { is_fine, ..self }
    }

    /// Writes each PNG or APNG with a palette and the game's own indices, if one palette is enough
    /// for that file. Any other file is written in full colour, with a warning. A GIF ignores this
    /// setting.
    pub fn indexed(self, is_indexed: bool) -> Self {
        Self { is_indexed, ..self }
    }

    /// Sets whether the output frames of a sheet or an Aseprite file lose their clear margins. By
    /// default they do.
    pub fn trim(self, trims: bool) -> Self {
        Self { trims, ..self }
    }

    /// Limits each side of a sheet's pages to `side` pixels. Page 2 of `a.png` is `a.2.png`.
    pub fn page_size(self, side: u32) -> Self {
        Self {
            page_size: Some(side),
            ..self
        }
    }

    /// Sets how a sheet's output frames are arranged. The default is [`Layout::Packed`].
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Leaves this many clear pixels between a sheet's output frames, whatever the zoom. The
    /// default is 1 for [`Layout::Packed`] and 0 for [`Layout::Rows`].
    pub fn padding(self, pixels: u8) -> Self {
        Self {
            padding: Some(pixels.into()),
            ..self
        }
    }

    /// Repeats the edges of each of a sheet's output frames by this many pixels, outside the
    /// frame's rectangle.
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

    /// Sets how many times an APNG or a GIF plays. The default, 0, plays it for ever.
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

    /// Replaces the default limits on the export's size and work.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Returns whether the export writes exactly one file, which could therefore go to a pipe.
    #[doc(hidden)]
    pub fn is_one_file(&self) -> bool {
        self.target() == Target::File
    }

    /// Returns the extension that the export's path should have, or `""` for a folder.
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

    /// Returns the zoom at which pictures are drawn, before they are enlarged.
    pub(super) fn render_zoom(&self) -> u32 {
        if self.is_fine { self.zoom } else { 1 }
    }

    /// Returns the rest of the zoom, which is applied last, after the pictures have been trimmed,
    /// compared and indexed.
    pub(super) fn enlargement(&self) -> u32 {
        if self.is_fine { 1 } else { self.zoom }
    }

    /// Returns the shot that draws `view`, without the enlargement.
    pub(super) fn shot(&self, view: Rect) -> Shot {
        let shot = Shot::new(view)
            .zoomed(self.render_zoom())
            .fine(self.is_fine);
        (self.background.into_iter()).fold(shot.limits(self.limits), Shot::on)
    }
}
