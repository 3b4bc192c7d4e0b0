//! The frames of a sheet or a folder. Each different picture is kept as a way to draw it again, so
//! memory does not grow with the length.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use glam::UVec2;

use super::Export;
use super::budget::{Budget, area};
use super::cel::{CLEAR, Cel, DOT};
use super::clip::{Clip, Span};
use super::own_indices::draw_indices;
use crate::{DrawList, Rect, Result, Shot};

/// No frame, actor or hitbox takes more than this in the JSON.
const BYTES_PER_RECORD: usize = 512;

pub(super) struct Takes<'a> {
    /// For each clip.
    pub frames: Vec<Vec<Take>>,
    /// In the order that they were met.
    pub prints: Vec<Print<'a>>,
}

pub(super) struct Take {
    pub ticks: Range<u64>,
    /// A position among the prints.
    pub print: usize,
    /// Of the print on the canvas, in the output's pixels.
    pub corner: UVec2,
    /// In the world.
    pub hitboxes: Vec<Rect>,
}

/// One picture, not yet drawn.
pub(super) struct Print<'a> {
    clip: &'a Clip,
    tick: u64,
    shot: Shot,
    /// The part of the shot that is kept.
    content: Rect,
    enlargement: u32,
}

impl Print<'_> {
    /// In the output's pixels.
    pub fn size(&self) -> UVec2 {
        self.content.size() * self.enlargement
    }

    pub fn list(&self) -> DrawList {
        self.clip.list(self.tick)
    }

    pub fn colors(&self) -> Result<Cel> {
        let whole = self.clip.draw(self.tick, &self.shot)?;
        Ok(whole.cut(self.content).enlarged(self.enlargement))
    }

    pub fn indices(&self) -> Result<Cel> {
        let whole = draw_indices(&self.shot, &self.list())?;
        Ok(whole.cut(self.content).enlarged(self.enlargement))
    }

    /// All that it has to share with another to stand for it. `whole` is its shot.
    fn likeness(&self, whole: &Cel, is_indexed: bool) -> Result<(Cel, Option<Cel>)> {
        let indices = is_indexed
            .then(|| draw_indices(&self.shot, &self.list()))
            .transpose()?;
        Ok((
            whole.cut(self.content),
            indices.map(|whole| whole.cut(self.content)),
        ))
    }
}

pub(super) fn cut<'a>(
    export: &Export,
    clips: &'a [Clip],
    view: Rect,
    trims: bool,
    budget: &mut Budget,
) -> Result<Takes<'a>> {
    let mut cutter = Cutter {
        export,
        view,
        trims,
        prints: Vec::new(),
        by_hash: HashMap::new(),
        hasher: RandomState::new(),
        records: 0,
    };
    for span in clips.iter().flat_map(|clip| &clip.spans) {
        budget.spend_pixels(area(cutter.window(span), export.detail()).max(span.cover))?;
    }
    let frames = clips.iter().map(|clip| cutter.takes(clip, budget));
    Ok(Takes {
        frames: frames.collect::<Result<_>>()?,
        prints: cutter.prints,
    })
}

struct Cutter<'a, 'e> {
    export: &'e Export,
    view: Rect,
    trims: bool,
    prints: Vec<Print<'a>>,
    by_hash: HashMap<u64, Vec<usize>>,
    hasher: RandomState,
    records: usize,
}

impl<'a> Cutter<'a, '_> {
    /// The part of the view that is worth drawing.
    fn window(&self, span: &Span) -> Rect {
        match span.bounds.intersection(self.view) {
            // A part that is sampled finely can reach past its bounds.
            _ if self.export.background.is_some() || !self.trims || self.export.detail() > 1 => {
                self.view
            }
            drawn if drawn.is_empty() => DOT.translated(self.view.min()),
            drawn => drawn,
        }
    }

    fn takes(&mut self, clip: &'a Clip, budget: &Budget) -> Result<Vec<Take>> {
        let mut takes: Vec<Take> = Vec::new();
        for span in &clip.spans {
            let take = self.take(clip, span)?;
            self.records += 1 + clip.player().actors().len() + take.hitboxes.len();
            budget.admit_bytes(self.records.saturating_mul(BYTES_PER_RECORD))?;
            match takes.last_mut() {
                Some(last)
                    if (last.print, last.corner, &last.hitboxes)
                        == (take.print, take.corner, &take.hitboxes) =>
                {
                    last.ticks.end = take.ticks.end;
                }
                _ => takes.push(take),
            }
        }
        Ok(takes)
    }

    fn take(&mut self, clip: &'a Clip, span: &Span) -> Result<Take> {
        let (tick, window) = (span.ticks.start, self.window(span));
        let (shot, enlargement) = (self.export.shot(window), self.export.enlargement());
        let whole = clip.draw(tick, &shot)?;
        let content = if self.trims {
            whole.content()
        } else {
            whole.rect()
        };
        let print = Print {
            clip,
            tick,
            shot,
            content,
            enlargement,
        };
        let likeness = print.likeness(&whole, self.export.is_indexed)?;
        let margin = (window.min() - self.view.min()).as_uvec2() * self.export.zoom;
        let corner = match likeness.0.pixels == [CLEAR] {
            true => UVec2::ZERO,
            false => margin + content.min().as_uvec2() * enlargement,
        };
        Ok(Take {
            ticks: span.ticks.clone(),
            print: self.number(print, &likeness)?,
            corner,
            hitboxes: clip
                .at(tick)
                .hitboxes()
                .map(|hitbox| hitbox.rect())
                .collect(),
        })
    }

    fn number(&mut self, print: Print<'a>, likeness: &(Cel, Option<Cel>)) -> Result<usize> {
        let alike = self
            .by_hash
            .entry(self.hasher.hash_one(likeness))
            .or_default();
        for &number in alike.iter() {
            let known = &self.prints[number];
            let whole = known.clip.draw(known.tick, &known.shot)?;
            if known.likeness(&whole, self.export.is_indexed)? == *likeness {
                return Ok(number);
            }
        }
        alike.push(self.prints.len());
        self.prints.push(print);
        Ok(self.prints.len() - 1)
    }
}
