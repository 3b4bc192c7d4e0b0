//! Draws the item at a zoom below 1. The picture is filtered on the CPU, in tiles that are reused
//! during a drag.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use egui::{Color32, ColorImage, Painter, Pos2, TextureHandle, TextureOptions, pos2};
use glam::{IVec2, UVec2};

use super::overlays::Projection;
use crate::render::reduce::Downscaler;
use crate::{DrawList, Rect};

/// A tile's side in device pixels. It is a whole number of world pixels at every zoom.
const TILE_SIDE: u32 = 96;
const SAMPLES: u32 = 8;

#[derive(Default)]
pub struct Reduced {
    /// A hash of everything that the tiles depend on.
    digest: u64,
    /// The tiles, by their top left corners in the world.
    tiles: HashMap<IVec2, TextureHandle>,
}

impl Reduced {
    pub fn paint(
        &mut self,
        painter: &Painter,
        list: &DrawList,
        to: Projection,
        backdrop: Option<[u8; 3]>,
    ) {
        let zoom = to.framing.zoom;
        // Additive parts need the backdrop under them to blend with.
        let backdrop = backdrop.map_or([0; 4], |[red, green, blue]| [red, green, blue, u8::MAX]);
        let downscaler = Downscaler {
            zoom,
            max_samples: SAMPLES,
            backdrop,
        };
        let (digest, mut known) = (digest(list, downscaler), std::mem::take(&mut self.tiles));
        if std::mem::replace(&mut self.digest, digest) != digest {
            known.clear();
        }
        let far = to.framing.to_world(to.to_pixel(painter.clip_rect().max));
        let shown =
            Rect::between(to.framing.corner, far.ceil().as_ivec2()).intersection(list.bounds());
        let side = TILE_SIDE * zoom.per / zoom.times;
        let [first, last] = [shown.min(), shown.max().saturating_sub(IVec2::ONE)]
            .map(|at| at.div_euclid(IVec2::splat(side as i32)));
        let places =
            (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y)));
        for corner in places.map(|place| place.saturating_mul(IVec2::splat(side as i32))) {
            let area = Rect::new(corner.x, corner.y, side, side);
            if !list.parts().any(|part| part.bounds().overlaps(area)) {
                continue;
            }
            let texture = known.remove(&corner).unwrap_or_else(|| {
                let pixels = downscaler.draw(list, corner, UVec2::splat(TILE_SIDE));
                let image = ColorImage::new(
                    [TILE_SIDE as usize; 2],
                    bytemuck::cast_slice(&pixels).to_vec(),
                );
                painter
                    .ctx()
                    .load_texture("stage", image, TextureOptions::NEAREST)
            });
            let (rect, whole) = (
                to.rect(area.min().as_vec2(), area.max().as_vec2()),
                egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
            );
            painter.image(texture.id(), rect, whole, Color32::WHITE);
            self.tiles.insert(corner, texture);
        }
    }
}

fn digest(list: &DrawList, downscaler: Downscaler) -> u64 {
    let mut hasher = DefaultHasher::new();
    (downscaler.zoom, downscaler.backdrop).hash(&mut hasher);
    list.parts().for_each(|part| part.key().hash(&mut hasher));
    hasher.finish()
}
