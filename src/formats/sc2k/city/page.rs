//! A page is one square region of a city's picture, with the blits that touch it and its images.

use super::blit::{Blit, common_period};
use super::canvas::{Canvas, PaletteLayer, SpriteCache};
use crate::asset::Image;
use crate::geometry::Rect;

/// The side of a page in pixels. A page fits in the processor's cache while it is painted, and a
/// view shows only a few pages.
pub(super) const PAGE_SIDE: u32 = 256;
/// The side in pixels of the smallest piece that can change with the tick.
const BLOCK_SIDE: u32 = 32;

#[derive(Clone)]
pub(super) struct Page {
    pub rect: Rect,
    /// The blits that touch the page, in paint order.
    pub blits: Vec<Blit>,
    /// The painted pieces: first the runs of blocks that change with the tick, and then the still
    /// remainder.
    pub pieces: Vec<Piece>,
    /// The rectangle in which the pieces no longer agree with the blits.
    damage: Rect,
}

#[derive(Clone)]
pub(super) struct Piece {
    pub rect: Rect,
    pub layer: PaletteLayer,
    /// One image for each tick of the piece's period.
    pub images: Vec<Image>,
}

impl Page {
    pub(super) fn new(rect: Rect) -> Self {
        Self {
            rect,
            blits: Vec::new(),
            pieces: Vec::new(),
            damage: Rect::default(),
        }
    }

    /// Replaces the stale blits with `fresh`.
    pub(super) fn replace_blits(&mut self, is_stale: impl Fn(&Blit) -> bool, mut fresh: Vec<Blit>) {
        let stale = || self.blits.iter().filter(|blit| is_stale(blit));
        if stale().eq(&fresh) {
            return;
        }
        let rects = stale().chain(&fresh).map(|blit| blit.rect);
        self.damage = rects.fold(self.damage, Rect::union);
        self.blits.retain(|blit| !is_stale(blit));
        self.blits.append(&mut fresh);
        // The sort is stable, so the blits of one square keep their order.
        self.blits.sort_by_key(|blit| blit.coord.paint_order());
    }

    /// Repaints the page if it is damaged. An image that comes out the same keeps its identity.
    /// `reserve` is called before each piece is made, with its rectangle and its number of images.
    pub(super) fn repaint<E>(
        &mut self,
        sprite_cache: &SpriteCache,
        layers: &[PaletteLayer],
        mut reserve: impl FnMut(Rect, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.damage.is_empty() {
            return Ok(());
        }
        let (mut pieces, mut still) = (Vec::new(), self.paint(self.rect, sprite_cache, 0));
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
            let ticks = (0..period).map(|tick| self.paint(run, sprite_cache, tick));
            cut(run, &Vec::from_iter(ticks), &mut pieces)?;
        }
        cut(self.rect, &[still], &mut pieces)?;
        (self.pieces, self.damage) = (pieces, Rect::default());
        Ok(())
    }

    fn paint(&self, rect: Rect, sprite_cache: &SpriteCache, tick: u8) -> Canvas {
        let mut canvas = Canvas::new(rect);
        for blit in &self.blits {
            if let Some(decoded) = sprite_cache.get(blit.appearance.tile)
                && blit.appearance.phase.shows_at(tick.into())
            {
                canvas.paint(blit, decoded);
            }
        }
        canvas
    }

    fn piece(&self, rect: Rect, layer: PaletteLayer, ticks: &[Canvas]) -> Piece {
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

    /// Returns the blocks that change with the tick, each with its period. Neighbours in a row are
    /// joined if their periods are equal.
    fn changing_runs(&self) -> Vec<(Rect, u8)> {
        let changing = self
            .blits
            .iter()
            .filter(|it| it.appearance.phase.period > 1);
        let changing = Vec::from_iter(changing);
        let period_in = |block: Rect| {
            let over = changing.iter().filter(|it| it.rect.overlaps(block));
            over.map(|it| it.appearance.phase.period)
                .fold(1, common_period)
        };
        let mut runs = Vec::new();
        for row in split_into_grid(self.rect, BLOCK_SIDE) {
            let blocks: Vec<_> = row.map(|block| (block, period_in(block))).collect();
            for run in blocks.chunk_by(|left, right| left.1 == right.1) {
                let ((first, period), (last, _)) = (run[0], run[run.len() - 1]);
                runs.extend((period > 1).then(|| (first.union(last), period)));
            }
        }
        runs
    }
}

/// Splits `whole` into a grid of cells with this side, row by row.
pub(super) fn split_into_grid(
    whole: Rect,
    side: u32,
) -> impl Iterator<Item = impl Iterator<Item = Rect>> {
    let starts = move |from: i32, to: i32| (from..to).step_by(side as usize);
    starts(whole.min().y, whole.max().y).map(move |y| {
        starts(whole.min().x, whole.max().x)
            .map(move |x| Rect::new(x, y, side, side).intersection(whole))
    })
}
