//! One clip as a sequence of whole pictures, in which equal neighbours are merged. A picture is
//! drawn again whenever it is needed, so memory does not grow with the clip's length.

use std::ops::Range;

use glam::UVec2;

use super::budget::{Budget, area};
use super::cel::Cel;
use super::clip::Clip;
use super::gif_colors::stipple;
use super::indexed::{PaletteBuilder, SharedPalette, draw_indices};
use super::timing::{TimedFrame, Timing};
use super::{Export, Format};
use crate::{Rect, Result, Shot};

pub(super) struct MergedFrames<'a> {
    clip: &'a Clip,
    shot: Shot,
    /// The zoom that is still to be applied to a drawn picture.
    pub zoom: u32,
    pub loops: u16,
    /// The shared palette, if indexed output was requested and one palette is enough.
    pub palette: Option<SharedPalette>,
    /// The size of the output, including the zoom.
    pub size: UVec2,
    /// The ticks during which each picture shows.
    frames: Vec<Range<u64>>,
    /// Whether every pixel of every picture is opaque.
    pub is_opaque: bool,
    /// Whether there is translucency that the format cannot hold.
    pub is_stippled: bool,
}

impl<'a> MergedFrames<'a> {
    pub fn new(export: &Export, clip: &'a Clip, view: Rect, budget: &mut Budget) -> Result<Self> {
        for span in &clip.spans {
            budget.spend_pixels(area(view, export.zoom).max(span.covered_pixels))?;
        }
        let shot = export.shot(view);
        let (mut is_opaque, mut is_stippled) = (true, false);
        let is_indexed = export.is_indexed && export.format == Format::Apng;
        let mut palette = is_indexed.then(|| PaletteBuilder::new(&clip.list(0)));
        let spans = clip.spans.iter().map(|span| span.ticks.clone());
        let draw = |ticks: &Range<u64>| {
            let mut cel = clip.draw(ticks.start, &shot)?;
            if let Some(palette) = &mut palette {
                palette.add(&cel, &draw_indices(&shot, &clip.list(ticks.start))?);
            }
            is_stippled |= export.format == Format::Gif && stipple(&mut cel);
            is_opaque = is_opaque && cel.is_opaque();
            Ok(cel)
        };
        let frames = merge_equal(spans, draw, |frame, next| frame.end = next.end)?;
        let size = shot.zoomed(export.zoom).size()?;
        Ok(Self {
            clip,
            shot,
            zoom: export.enlargement(),
            loops: export.loops,
            palette: palette.and_then(|palette| palette.shared()),
            size,
            frames,
            is_opaque,
            is_stippled,
        })
    }

    /// Returns the output frames with delays in a format's units of time, none under `shortest`.
    pub fn timed(&self, units_per_second: u32, shortest: u64) -> Result<Vec<TimedFrame>> {
        let timing = Timing {
            rate: self.clip.player().rate(),
            units_per_second,
        };
        let timed = timing.schedule(&self.frames, shortest);
        if timed.len() == self.frames.len() {
            return Ok(timed);
        }
        // Leaving a frame out can bring two equal ones together.
        merge_equal(
            timed,
            |frame| self.draw(frame.tick),
            |frame, next| frame.delay += next.delay,
        )
    }

    /// Draws the picture of a tick as it will be stored: as indices if there is a palette, and
    /// otherwise as [`MergedFrames::draw`] does.
    pub fn draw_to_store(&self, tick: u64) -> Result<Cel> {
        match self.palette {
            Some(_) => draw_indices(&self.shot, &self.clip.list(tick)),
            None => self.draw(tick),
        }
    }

    /// Draws the whole picture of a tick, before the remaining zoom is applied.
    pub fn draw(&self, tick: u64) -> Result<Cel> {
        let mut cel = self.clip.draw(tick, &self.shot)?;
        if self.is_stippled {
            stipple(&mut cel);
        }
        Ok(cel)
    }
}

/// Merges each run of frames that look the same into the first frame of the run.
fn merge_equal<T>(
    frames: impl IntoIterator<Item = T>,
    mut draw: impl FnMut(&T) -> Result<Cel>,
    join: impl Fn(&mut T, T),
) -> Result<Vec<T>> {
    let (mut kept, mut earlier) = (Vec::new(), None);
    for frame in frames {
        let cel = Some(draw(&frame)?);
        match kept.last_mut() {
            Some(last) if cel == earlier => join(last, frame),
            _ => kept.push(frame),
        }
        earlier = cel;
    }
    Ok(kept)
}
