//! Hides a host's sprite behind what stands in front of it.
//!
//! The sprite is drawn whole, and then the city's own pixels are drawn again wherever something
//! nearer covers it. So no image is made, and the sprite may come from any renderer.

use glam::Vec2;

use super::City;
use super::geometry::{nearest, on_the_map};
use super::map::Spot;
use super::page::{Page, cut_up};
use super::stamp::{Ink, Stamp};
use crate::asset::AssetKind;
use crate::draw::DrawList;
use crate::geometry::Rect;
use crate::playback::Player;

/// A block's row is one word of a mask.
const BLOCK: u32 = u64::BITS;
type Mask = [u64; BLOCK as usize];

/// Where a sprite stands.
#[derive(Clone, Copy)]
struct Foot {
    spot: Spot,
    /// The sum of its two coordinates, by which the game sorts from back to front.
    depth: f32,
    level: f32,
}

impl City {
    /// Draws whatever stands in front of `place` again, within `area` of the world. Call it just
    /// after drawing a sprite of your own there, with that sprite's bounds.
    ///
    /// `scenery` is the player that drew the city. Draw several sprites from the back to the front,
    /// which is by the sum of their two coordinates. Buildings, trees, bridges and higher ground hide
    /// a sprite; roads and level ground never do. It makes no image.
    #[doc(alias = "occlude", alias = "depth")]
    pub fn draw_front(
        &self,
        scenery: &Player,
        place: impl Into<Vec2>,
        area: Rect,
        list: &mut DrawList,
    ) {
        if scenery.asset().kind() != AssetKind::City {
            return;
        }
        let place = on_the_map(place.into());
        let foot = Foot {
            spot: nearest(place),
            depth: place.element_sum(),
            level: self.level_at(place),
        };
        let (area, tick) = (scenery.rect_from_world(area), scenery.palette_tick().0);
        for page in self
            .painter
            .pages
            .iter()
            .filter(|it| it.rect.overlaps(area))
        {
            for block in cut_up(page.rect.intersection(area), BLOCK).flatten() {
                let mask = self.mask(page, block, foot, tick);
                scenery.draw_within(block, || rectangles(mask, block), list);
            }
        }
    }

    fn mask(&self, page: &Page, block: Rect, foot: Foot, tick: u64) -> Mask {
        let mut mask = [0; BLOCK as usize];
        for stamp in page.stamps.iter().filter(|it| it.rect.overlaps(block)) {
            if let Some(cutout) = self.painter.cutouts.get(stamp.look.tile)
                && stamp.look.phase.shows_at(tick)
                && self.hides(stamp, foot)
            {
                cutout.mark(stamp, block, &mut mask);
            }
        }
        mask
    }

    fn hides(&self, stamp: &Stamp, foot: Foot) -> bool {
        let Spot { a, b } = stamp.spot;
        if stamp.look.ink != Ink::Solid || f32::from(a + b) <= foot.depth {
            return false;
        }
        match stamp.look.tile.0 {
            // Rubble, roads, rails, runways, ground, zones and traffic lie flat on their square.
            1..=5 | 29..=62 | 69 | 70 | 221 | 222 | 230 | 256..=305 | 400..=449 => {
                let levels = self.map.at(stamp.spot).corner_levels().map(f32::from);
                levels.iter().all(|&it| it >= foot.level)
                    && levels.iter().any(|&it| it > foot.level)
            }
            // A bridge or a highway does not hide what is on it.
            63..=111 => stamp.spot != foot.spot,
            _ => true,
        }
    }
}

/// Returns rectangles that cover the set bits exactly. Each run reaches down as far as it can.
fn rectangles(mut mask: Mask, block: Rect) -> impl Iterator<Item = Rect> {
    let mut row = 0;
    std::iter::from_fn(move || {
        row += mask[row..].iter().position(|&bits| bits != 0)?;
        let left = mask[row].trailing_zeros();
        let width = (mask[row] >> left).trailing_ones();
        let run = u64::MAX >> (BLOCK - width) << left;
        let below = mask[row..]
            .iter_mut()
            .take_while(|bits| **bits & run == run);
        let height = below.fold(0, |height, bits| {
            *bits &= !run;
            height + 1
        });
        Some(Rect::new(left.cast_signed(), row as i32, width, height).translated(block.min()))
    })
}
