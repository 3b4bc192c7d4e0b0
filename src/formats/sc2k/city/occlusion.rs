//! Hides a host's sprite behind what stands in front of it.
//!
//! The sprite is drawn whole, and then the city's own pixels are drawn again wherever something
//! nearer covers it. So no image is made, and the sprite may come from any renderer.

use glam::Vec2;

use super::City;
use super::blit::{Blit, PaintMode};
use super::geometry::{clamp_to_map, nearest};
use super::map::Coord;
use super::page::{Page, split_into_grid};
use crate::asset::AssetKind;
use crate::draw::DrawList;
use crate::geometry::Rect;
use crate::playback::Player;

/// The side of a block, chosen so that each of its rows is one word of a mask.
const BLOCK_SIDE: u32 = u64::BITS;
type Mask = [u64; BLOCK_SIDE as usize];

/// The point on the ground where a host's sprite stands.
#[derive(Clone, Copy)]
struct GroundPoint {
    coord: Coord,
    /// The sum of the point's two coordinates, by which the game sorts from back to front.
    depth: f32,
    level: f32,
}

impl City {
    /// Redraws whatever stands in front of `place`, within `area` of the world. Call this just
    /// after drawing a sprite of your own at `place`, and pass that sprite's bounds.
    ///
    /// `scenery` is the player that drew the city. Draw several sprites from back to front, that
    /// is, in rising order of the sum of their two coordinates. Buildings, trees, bridges and
    /// higher ground hide a sprite, while roads and level ground never do. No new image is made.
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
        let place = clamp_to_map(place.into());
        let point = GroundPoint {
            coord: nearest(place),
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
            for block in split_into_grid(page.rect.intersection(area), BLOCK_SIDE).flatten() {
                let mask = self.mask(page, block, point, tick);
                scenery.draw_within(block, || rectangles(mask, block), list);
            }
        }
    }

    fn mask(&self, page: &Page, block: Rect, point: GroundPoint, tick: u64) -> Mask {
        let mut mask = [0; BLOCK_SIDE as usize];
        for blit in page.blits.iter().filter(|it| it.rect.overlaps(block)) {
            if let Some(decoded) = self.painter.sprite_cache.get(blit.appearance.tile)
                && blit.appearance.phase.shows_at(tick)
                && self.hides(blit, point)
            {
                decoded.mark(blit, block, &mut mask);
            }
        }
        mask
    }

    fn hides(&self, blit: &Blit, point: GroundPoint) -> bool {
        let Coord { a, b } = blit.coord;
        if blit.appearance.mode != PaintMode::Solid || f32::from(a + b) <= point.depth {
            return false;
        }
        match blit.appearance.tile.0 {
            // Rubble, roads, rails, runways, ground, zones and traffic lie flat on their square.
            1..=5 | 29..=62 | 69 | 70 | 221 | 222 | 230 | 256..=305 | 400..=449 => {
                let levels = self.map.at(blit.coord).corner_levels().map(f32::from);
                levels.iter().all(|&it| it >= point.level)
                    && levels.iter().any(|&it| it > point.level)
            }
            // A bridge or a highway does not hide what is on it.
            63..=111 => blit.coord != point.coord,
            _ => true,
        }
    }
}

/// Returns rectangles that cover the set bits exactly. Each run of bits is extended downwards as
/// far as possible.
fn rectangles(mut mask: Mask, block: Rect) -> impl Iterator<Item = Rect> {
    let mut row = 0;
    std::iter::from_fn(move || {
        row += mask[row..].iter().position(|&bits| bits != 0)?;
        let left = mask[row].trailing_zeros();
        let width = (mask[row] >> left).trailing_ones();
        let run = u64::MAX >> (BLOCK_SIDE - width) << left;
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
