//! A sprite sheet: each different picture once, trimmed and packed.

use std::collections::HashMap;
use std::ops::Range;

use glam::{IVec2, UVec2};

use super::aseprite::{Document, SheetFrame, Tagged};
use super::budget::{Budget, area, too_large};
use super::cel::{CLEAR, Cel, DOT};
use super::clip::{Clip, Span};
use super::pack::{pack, pack_most};
use super::{Export, still};
use crate::{Error, Rect, Result, Warning};

/// No frame, actor or hitbox takes more than this in the JSON.
const BYTES_PER_RECORD: usize = 512;

/// The PNG, and the JSON that calls it `image`.
pub(super) fn encode(
    export: &Export,
    clips: &[Clip],
    view: Rect,
    image: &str,
    budget: &mut Budget,
    warnings: &mut Vec<Warning>,
) -> Result<(Vec<u8>, Vec<u8>)> {
    // A room is a whole screen in each frame, so its loop may not fit through nobody's fault.
    let may_stop_short =
        clips.len() == 1 && (export.ticks, export.view, export.zoom) == (None, None, 1);
    let mut cutter = Cutter {
        may_stop_short,
        export,
        view,
        cels: HashMap::new(),
        area: 0,
        records: 0,
    };
    for span in clips.iter().flat_map(|clip| &clip.spans) {
        budget.spend_pixels(area(cutter.window(span), 1).max(span.cover))?;
    }
    let mut takes = clips
        .iter()
        .map(|clip| cutter.takes(clip, budget))
        .collect::<Result<Vec<_>>>()?;
    let (sheet, places) = cutter.assemble()?;
    if may_stop_short {
        warnings.extend(stop_short(&mut takes[0], places.len(), &clips[0], export));
    }

    let frame = |take: Take| SheetFrame {
        ticks: take.ticks,
        on_sheet: places[take.cel],
        corner: take.corner,
        hitboxes: take.hitboxes,
    };
    let tagged = clips.iter().zip(takes).map(|(clip, takes)| Tagged {
        clip,
        frames: takes.into_iter().map(frame).collect(),
    });
    let json = Document::new(
        &tagged.collect::<Vec<_>>(),
        view,
        export.zoom,
        image,
        sheet.size,
    )
    .to_bytes();
    Ok((
        still::encode(sheet.size, sheet.pixels.as_flattened())?,
        json,
    ))
}

/// Ends a clip at its first cel that found no place, if there is one.
fn stop_short(
    takes: &mut Vec<Take>,
    placed: usize,
    clip: &Clip,
    export: &Export,
) -> Option<Warning> {
    let first_left_out = takes.iter().position(|take| take.cel >= placed)?;
    let (kept, whole) = (
        takes[first_left_out].ticks.start,
        clip.spans.last()?.ticks.end,
    );
    takes.truncate(first_left_out);
    Some(Warning::skipped(format_args!(
        "the sheet holds only {kept} of the loop's {whole} ticks, because of the limit of {} pixels for a side; an APNG holds them all",
        export.limits.side
    )))
}

/// A frame whose cel has no place yet.
struct Take {
    ticks: Range<u64>,
    cel: usize,
    /// Of the cel, in the world.
    corner: IVec2,
    hitboxes: Vec<Rect>,
}

struct Cutter<'a> {
    export: &'a Export,
    view: Rect,
    may_stop_short: bool,
    /// Each with its number, counting in the order that they were met.
    cels: HashMap<Cel, usize>,
    area: u64,
    records: usize,
}

impl Cutter<'_> {
    /// The part of the view that is worth drawing.
    fn window(&self, span: &Span) -> Rect {
        match span.bounds.intersection(self.view) {
            _ if self.export.background.is_some() => self.view,
            drawn if drawn.is_empty() => DOT.translated(self.view.min()),
            drawn => drawn,
        }
    }

    fn takes(&mut self, clip: &Clip, budget: &Budget) -> Result<Vec<Take>> {
        let mut takes: Vec<Take> = Vec::new();
        for span in &clip.spans {
            let take = self.take(clip, span)?;
            self.records += 1 + clip.player().actors().len() + take.hitboxes.len();
            budget.admit_bytes(self.records.saturating_mul(BYTES_PER_RECORD))?;
            match takes.last_mut() {
                Some(last)
                    if (last.cel, last.corner) == (take.cel, take.corner)
                        && last.hitboxes == take.hitboxes =>
                {
                    last.ticks.end = take.ticks.end;
                }
                _ => takes.push(take),
            }
            if self.area > u64::from(self.export.limits.side).pow(2) {
                return if self.may_stop_short {
                    Ok(takes)
                } else {
                    Err(overfull(self.export))
                };
            }
        }
        Ok(takes)
    }

    fn take(&mut self, clip: &Clip, span: &Span) -> Result<Take> {
        let (tick, window) = (span.ticks.start, self.window(span));
        let whole = clip.draw(tick, &self.export.shot(window))?;
        let content = whole.content();
        let cel = whole.cut(content);
        let is_blank = cel.pixels == [CLEAR];
        Ok(Take {
            ticks: span.ticks.clone(),
            cel: self.number(cel),
            corner: if is_blank {
                self.view.min()
            } else {
                window.min() + content.min()
            },
            hitboxes: clip
                .at(tick)
                .hitboxes()
                .map(|hitbox| hitbox.rect())
                .collect(),
        })
    }

    fn number(&mut self, cel: Cel) -> usize {
        let (next, cel_area) = (self.cels.len(), area(cel.rect(), self.export.zoom));
        let number = *self.cels.entry(cel).or_insert(next);
        if number == next {
            self.area = self.area.saturating_add(cel_area);
        }
        number
    }

    /// The sheet, and each cel's place on it. If it may stop short, the last cels may have none.
    fn assemble(self) -> Result<(Cel, Vec<Rect>)> {
        let mut cels: Vec<_> = self.cels.into_iter().collect();
        cels.sort_by_key(|&(_, number)| number);
        let sizes: Vec<_> = cels
            .iter()
            .map(|(cel, _)| cel.size * self.export.zoom)
            .collect();
        let pack = if self.may_stop_short { pack_most } else { pack };
        let corners = pack(&sizes, self.export.limits.side).ok_or_else(|| overfull(self.export))?;
        let size = corners
            .iter()
            .zip(&sizes)
            .map(|(corner, size)| corner + size)
            .fold(UVec2::ONE, UVec2::max);
        let width = size.x as usize;
        let mut sheet = Cel {
            size,
            pixels: vec![CLEAR; width * size.y as usize],
        };
        let mut places = Vec::new();
        for ((cel, _), corner) in cels.into_iter().zip(corners) {
            let cel = cel.enlarged(self.export.zoom);
            let lines = sheet.pixels.chunks_exact_mut(width).skip(corner.y as usize);
            for (line, row) in lines.zip(cel.rows()) {
                line[corner.x as usize..][..row.len()].copy_from_slice(row);
            }
            places.push(cel.rect().translated(corner.as_ivec2()));
        }
        Ok((sheet, places))
    }
}

fn overfull(export: &Export) -> Error {
    let limit = export.limits.side;
    too_large(format_args!(
        "needs a sheet past the limit of {limit} pixels for a side"
    ))
}
