//! One square piece of a city's picture: the stamps that reach into it, and its images.

use super::canvas::{Canvas, Cutouts, Layer};
use super::stamp::{Stamp, common_period};
use crate::asset::Image;
use crate::geometry::Rect;

/// The side of a page. It is painted within the processor's cache, and a view meets only a few.
pub(super) const PAGE: u32 = 256;
/// The side of the least piece that changes with the tick.
const BLOCK: u32 = 32;

#[derive(Clone)]
pub(super) struct Page {
    pub rect: Rect,
    /// These are in paint order.
    pub stamps: Vec<Stamp>,
    /// The runs of blocks that change with the tick come first, and then all that stands still.
    pub pieces: Vec<Piece>,
    /// Where its pieces no longer agree with its stamps.
    damage: Rect,
}

#[derive(Clone)]
pub(super) struct Piece {
    pub rect: Rect,
    pub layer: Layer,
    /// It has one for each tick of its period.
    pub images: Vec<Image>,
}

impl Page {
    pub(super) fn new(rect: Rect) -> Self {
        Self {
            rect,
            stamps: Vec::new(),
            pieces: Vec::new(),
            damage: Rect::default(),
        }
    }

    /// Puts `fresh` in place of the stamps that are stale.
    pub(super) fn restamp(&mut self, is_stale: impl Fn(&Stamp) -> bool, mut fresh: Vec<Stamp>) {
        let stale = || self.stamps.iter().filter(|stamp| is_stale(stamp));
        if stale().eq(&fresh) {
            return;
        }
        let rects = stale().chain(&fresh).map(|stamp| stamp.rect);
        self.damage = rects.fold(self.damage, Rect::union);
        self.stamps.retain(|stamp| !is_stale(stamp));
        self.stamps.append(&mut fresh);
        // The sort is stable, so the stamps of one square keep their order.
        self.stamps.sort_by_key(|stamp| stamp.spot.paint_order());
    }

    /// Paints what is damaged. An image that comes out the same keeps its identity.
    /// `reserve` is asked before each piece is made, with its rectangle and its number of images.
    pub(super) fn repaint<E>(
        &mut self,
        cutouts: &Cutouts,
        layers: &[Layer],
        mut reserve: impl FnMut(Rect, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.damage.is_empty() {
            return Ok(());
        }
        let (mut pieces, mut still) = (Vec::new(), self.paint(self.rect, cutouts, 0));
        let mut cut = |rect: Rect, ticks: &[Canvas], pieces: &mut Vec<Piece>| {
            for &layer in layers {
                if ticks.iter().any(|canvas| canvas.has(layer)) {
                    reserve(rect, ticks.len())?;
                    pieces.push(self.piece(rect, layer, ticks));
                }
            }
            Ok(())
        };
        for (run, period) in self.changing_runs() {
            still.erase(run);
            let kept = (self.pieces.iter())
                .filter(|it| it.rect == run && it.images.len() == usize::from(period));
            if !run.overlaps(self.damage) && kept.clone().next().is_some() {
                pieces.extend(kept.cloned());
                continue;
            }
            let ticks = (0..period).map(|tick| self.paint(run, cutouts, tick));
            cut(run, &Vec::from_iter(ticks), &mut pieces)?;
        }
        cut(self.rect, &[still], &mut pieces)?;
        (self.pieces, self.damage) = (pieces, Rect::default());
        Ok(())
    }

    fn paint(&self, rect: Rect, cutouts: &Cutouts, tick: u8) -> Canvas {
        let mut canvas = Canvas::new(rect);
        for stamp in &self.stamps {
            if let Some(cutout) = cutouts.get(stamp.look.tile)
                && stamp.look.phase.shows_at(tick.into())
            {
                canvas.paint(stamp, cutout);
            }
        }
        canvas
    }

    fn piece(&self, rect: Rect, layer: Layer, ticks: &[Canvas]) -> Piece {
        let earlier = (self.pieces.iter()).find(|it| (it.rect, it.layer) == (rect, layer));
        let image = |(tick, canvas): (usize, &Canvas)| {
            let image = canvas.image(layer);
            let same = earlier.and_then(|it| it.images.get(tick));
            same.filter(|it| it.has_pixels_of(&image))
                .map_or(image, Image::clone)
        };
        Piece {
            rect,
            layer,
            images: ticks.iter().enumerate().map(image).collect(),
        }
    }

    /// Returns the blocks that change, each with its period. Like neighbours in a row are joined.
    fn changing_runs(&self) -> Vec<(Rect, u8)> {
        let changing = self.stamps.iter().filter(|it| it.look.phase.period > 1);
        let changing = Vec::from_iter(changing);
        let period_in = |block: Rect| {
            let over = changing.iter().filter(|it| it.rect.overlaps(block));
            over.map(|it| it.look.phase.period).fold(1, common_period)
        };
        let mut runs = Vec::new();
        for row in cut_up(self.rect, BLOCK) {
            let blocks: Vec<_> = row.map(|block| (block, period_in(block))).collect();
            for run in blocks.chunk_by(|left, right| left.1 == right.1) {
                let ((first, period), (last, _)) = (run[0], run[run.len() - 1]);
                runs.extend((period > 1).then(|| (first.union(last), period)));
            }
        }
        runs
    }
}

/// Returns `whole` in squares of this side, row by row.
pub(super) fn cut_up(whole: Rect, side: u32) -> impl Iterator<Item = impl Iterator<Item = Rect>> {
    let starts = move |from: i32, to: i32| (from..to).step_by(side as usize);
    starts(whole.min().y, whole.max().y).map(move |y| {
        starts(whole.min().x, whole.max().x)
            .map(move |x| Rect::new(x, y, side, side).intersection(whole))
    })
}
