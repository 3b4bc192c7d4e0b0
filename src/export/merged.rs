//! One clip as whole pictures, each unlike the one before. They are drawn again when asked for,
//! so memory does not grow with the length.

use std::ops::Range;

use glam::UVec2;

use super::budget::{Budget, area};
use super::cel::Cel;
use super::clip::Clip;
use super::gif_colors::stipple;
use super::own_indices::{OwnPalette, SharedPalette, draw_indices};
use super::timing::{TimedFrame, Timing};
use super::{Export, Format};
use crate::{Rect, Result, Shot};

pub(super) struct MergedFrames<'a> {
    clip: &'a Clip,
    shot: Shot,
    /// What is left to do of the zoom.
    pub zoom: u32,
    pub loops: u16,
    /// If it was asked for, and serves.
    pub palette: Option<SharedPalette>,
    /// Of the output, with the zoom.
    pub size: UVec2,
    /// The ticks of each picture.
    frames: Vec<Range<u64>>,
    /// Whether no picture has a pixel that is clear or translucent.
    pub is_opaque: bool,
    /// Whether there is translucency that the format cannot hold.
    pub is_stippled: bool,
}

impl<'a> MergedFrames<'a> {
    pub fn new(export: &Export, clip: &'a Clip, view: Rect, budget: &mut Budget) -> Result<Self> {
        for span in &clip.spans {
            budget.spend_pixels(area(view, export.zoom).max(span.cover))?;
        }
        let shot = export.shot(view);
        let (mut is_opaque, mut is_stippled) = (true, false);
        let is_indexed = export.is_indexed && export.format == Format::Apng;
        let mut palette = is_indexed.then(|| OwnPalette::new(&clip.list(0)));
        let spans = clip.spans.iter().map(|span| span.ticks.clone());
        let draw = |ticks: &Range<u64>| {
            let mut cel = clip.draw(ticks.start, &shot)?;
            if let Some(palette) = &mut palette {
                palette.note(&cel, &draw_indices(&shot, &clip.list(ticks.start))?);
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

    /// The frames in a format's units of time, none under `shortest`.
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

    /// As [`MergedFrames::draw`], but spelling out the indices if there is a palette.
    pub fn draw_to_store(&self, tick: u64) -> Result<Cel> {
        match self.palette {
            Some(_) => draw_indices(&self.shot, &self.clip.list(tick)),
            None => self.draw(tick),
        }
    }

    /// The whole picture of a tick, without the zoom.
    pub fn draw(&self, tick: u64) -> Result<Cel> {
        let mut cel = self.clip.draw(tick, &self.shot)?;
        if self.is_stippled {
            stipple(&mut cel);
        }
        Ok(cel)
    }
}

/// Joins each frame that looks like the one before it to that one.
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
