//! One clip as whole pictures, each unlike the one before. They are drawn again when asked for,
//! so memory does not grow with the length.

use std::ops::Range;

use glam::UVec2;

use super::Export;
use super::budget::{Budget, area};
use super::cel::Cel;
use super::clip::Clip;
use crate::{Rect, Result, Shot, TickRate};

pub(super) struct Reel<'a> {
    clip: &'a Clip,
    shot: Shot,
    pub zoom: u32,
    /// Of the output, with the zoom.
    pub size: UVec2,
    /// The ticks of each picture.
    pub frames: Vec<Range<u64>>,
    /// Whether no picture has a pixel that is clear or translucent.
    pub is_opaque: bool,
}

impl<'a> Reel<'a> {
    pub fn new(export: &Export, clip: &'a Clip, view: Rect, budget: &mut Budget) -> Result<Self> {
        for span in &clip.spans {
            budget.spend_pixels(area(view, export.zoom).max(span.cover))?;
        }
        let shot = export.shot(view);
        let size = shot.zoomed(export.zoom).size()?;
        let mut reel = Self {
            clip,
            shot,
            zoom: export.zoom,
            size,
            frames: Vec::new(),
            is_opaque: true,
        };
        let mut earlier = None;
        for span in &clip.spans {
            let cel = reel.draw(span.ticks.start)?;
            match reel.frames.last_mut() {
                Some(frame) if earlier.as_ref() == Some(&cel) => frame.end = span.ticks.end,
                _ => {
                    reel.frames.push(span.ticks.clone());
                    reel.is_opaque = reel.is_opaque && cel.is_opaque();
                    earlier = Some(cel);
                }
            }
        }
        Ok(reel)
    }

    pub fn rate(&self) -> TickRate {
        self.clip.player().rate()
    }

    /// The whole picture of a tick, without the zoom.
    pub fn draw(&self, tick: u64) -> Result<Cel> {
        self.clip.draw(tick, &self.shot)
    }
}
