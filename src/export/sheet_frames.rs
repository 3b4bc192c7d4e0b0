//! The output frames of a sheet or a folder. For each distinct picture, only what is needed to draw
//! it again is stored, so memory does not grow with the animation's length.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use glam::UVec2;

use super::Export;
use super::budget::{Budget, area};
use super::cel::{CLEAR, Cel, ONE_PIXEL};
use super::clip::{Clip, Span};
use super::indexed::draw_indices;
use crate::{DrawList, Rect, Result, Shot};

/// An upper bound on the bytes that one output frame, actor or hitbox takes in the JSON.
const BYTES_PER_RECORD: usize = 512;

pub(super) struct SheetFrames<'a> {
    /// The output frames of each clip.
    pub frames: Vec<Vec<SheetFrame>>,
    /// The distinct pictures, in order of first use.
    pub images: Vec<UniqueImage<'a>>,
}

#[derive(Clone)]
pub(super) struct SheetFrame {
    pub ticks: Range<u64>,
    /// An index into [`SheetFrames::images`].
    pub image: usize,
    /// The image's top-left corner on the canvas, in the output's pixels.
    pub corner: UVec2,
    /// The hitboxes, in world coordinates.
    pub hitboxes: Vec<Rect>,
}

/// One distinct picture, stored as the instructions for drawing it.
pub(super) struct UniqueImage<'a> {
    clip: &'a Clip,
    tick: u64,
    shot: Shot,
    /// The rectangle of the shot that is kept after trimming.
    content: Rect,
    enlargement: u32,
}

impl SheetFrames<'_> {
    /// Returns the parts of the first image that has any.
    pub fn first_drawn(&self) -> DrawList {
        let mut lists = self.images.iter().map(UniqueImage::list);
        (lists.find(|list| list.parts().next().is_some())).unwrap_or_default()
    }
}

impl UniqueImage<'_> {
    /// Returns the image's size in the output's pixels.
    pub fn size(&self) -> UVec2 {
        self.content.size() * self.enlargement
    }

    pub fn list(&self) -> DrawList {
        self.clip.list(self.tick)
    }

    pub fn colors(&self) -> Result<Cel> {
        let whole = self.clip.draw(self.tick, &self.shot)?;
        Ok(whole.crop(self.content).enlarged(self.enlargement))
    }

    pub fn indices(&self) -> Result<Cel> {
        let whole = draw_indices(&self.shot, &self.list())?;
        Ok(whole.crop(self.content).enlarged(self.enlargement))
    }

    /// Returns the colours, and if `is_indexed` the indices, that two images must share to count as
    /// one. `whole` is the image's untrimmed picture.
    fn pixels(&self, whole: &Cel, is_indexed: bool) -> Result<(Cel, Option<Cel>)> {
        let indices = is_indexed
            .then(|| draw_indices(&self.shot, &self.list()))
            .transpose()?;
        Ok((
            whole.crop(self.content),
            indices.map(|whole| whole.crop(self.content)),
        ))
    }
}

pub(super) fn collect<'a>(
    export: &Export,
    clips: &'a [Clip],
    view: Rect,
    trims: bool,
    budget: &mut Budget,
) -> Result<SheetFrames<'a>> {
    let mut deduplicator = Deduplicator {
        export,
        view,
        trims,
        images: Vec::new(),
        by_hash: HashMap::new(),
        hasher: RandomState::new(),
        records: 0,
    };
    for span in clips.iter().flat_map(|clip| &clip.spans) {
        budget.spend_pixels(
            area(deduplicator.window(span), export.render_zoom()).max(span.covered_pixels),
        )?;
    }
    let frames = clips.iter().map(|clip| deduplicator.frames(clip, budget));
    Ok(SheetFrames {
        frames: frames.collect::<Result<_>>()?,
        images: deduplicator.images,
    })
}

struct Deduplicator<'a, 'e> {
    export: &'e Export,
    view: Rect,
    trims: bool,
    images: Vec<UniqueImage<'a>>,
    by_hash: HashMap<u64, Vec<usize>>,
    hasher: RandomState,
    records: usize,
}

impl<'a> Deduplicator<'a, '_> {
    /// Returns the rectangle of the view that needs to be drawn for `span`.
    fn window(&self, span: &Span) -> Rect {
        match span.bounds.intersection(self.view) {
            // A part that is sampled finely can reach past its bounds.
            _ if self.export.background.is_some()
                || !self.trims
                || self.export.render_zoom() > 1 =>
            {
                self.view
            }
            drawn if drawn.is_empty() => ONE_PIXEL.translated(self.view.min()),
            drawn => drawn,
        }
    }

    fn frames(&mut self, clip: &'a Clip, budget: &Budget) -> Result<Vec<SheetFrame>> {
        let mut frames: Vec<SheetFrame> = Vec::new();
        for span in &clip.spans {
            let frame = self.frame(clip, span)?;
            self.records += 1 + clip.player().actors().len() + frame.hitboxes.len();
            budget.check_bytes(self.records.saturating_mul(BYTES_PER_RECORD))?;
            match frames.last_mut() {
                Some(last)
                    if (last.image, last.corner, &last.hitboxes)
                        == (frame.image, frame.corner, &frame.hitboxes) =>
                {
                    last.ticks.end = frame.ticks.end;
                }
                _ => frames.push(frame),
            }
        }
        Ok(frames)
    }

    fn frame(&mut self, clip: &'a Clip, span: &Span) -> Result<SheetFrame> {
        let (tick, window) = (span.ticks.start, self.window(span));
        let (shot, enlargement) = (self.export.shot(window), self.export.enlargement());
        let whole = clip.draw(tick, &shot)?;
        let content = if self.trims {
            whole.content()
        } else {
            whole.rect()
        };
        let image = UniqueImage {
            clip,
            tick,
            shot,
            content,
            enlargement,
        };
        let pixels = image.pixels(&whole, self.export.is_indexed)?;
        let margin = (window.min() - self.view.min()).as_uvec2() * self.export.zoom;
        let corner = match pixels.0.pixels == [CLEAR] {
            true => UVec2::ZERO,
            false => margin + content.min().as_uvec2() * enlargement,
        };
        Ok(SheetFrame {
            ticks: span.ticks.clone(),
            image: self.find_or_insert(image, &pixels)?,
            corner,
            hitboxes: clip
                .at(tick)
                .hitboxes()
                .map(|hitbox| hitbox.rect())
                .collect(),
        })
    }

    fn find_or_insert(
        &mut self,
        image: UniqueImage<'a>,
        pixels: &(Cel, Option<Cel>),
    ) -> Result<usize> {
        let alike = self
            .by_hash
            .entry(self.hasher.hash_one(pixels))
            .or_default();
        for &number in alike.iter() {
            let known = &self.images[number];
            let whole = known.clip.draw(known.tick, &known.shot)?;
            if known.pixels(&whole, self.export.is_indexed)? == *pixels {
                return Ok(number);
            }
        }
        alike.push(self.images.len());
        self.images.push(image);
        Ok(self.images.len() - 1)
    }
}
