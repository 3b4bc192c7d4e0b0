//! The readout of the pointer's position in the world and, in a city, of the square under it.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, vec2};
use glam::{IVec2, Vec2};

use super::overlays::{Projection, SHADE};
use super::theme;
use crate::formats::Tile;
use crate::viewer::state::Session;

pub fn show(painter: &Painter, session: &Session, pointer: Pos2, to: Projection) {
    let world = to.framing.to_world(to.to_pixel(pointer));
    let pixel = world.floor().as_ivec2();
    let mut text = format!("x {}, y {}", pixel.x, pixel.y);
    if let Some((words, corners)) = session.square_under(world) {
        let corners = Vec::from(corners.map(|corner: IVec2| to.point(corner.as_vec2())));
        for stroke in [(3.5, SHADE), (1.5, Color32::WHITE)] {
            painter.add(Shape::closed_line(corners.clone(), stroke));
        }
        text = format!("{words}\n{text}");
    }
    let stage = painter.clip_rect().shrink(12.0);
    let galley = painter.layout(text, FontId::proportional(12.0), theme::TEXT, stage.width());
    let rect: Rect = Align2::LEFT_BOTTOM.anchor_size(stage.left_bottom(), galley.size());
    painter.rect_filled(rect.expand2(vec2(6.0, 4.0)), theme::RADIUS, theme::PANEL);
    painter.galley(rect.min, galley, theme::TEXT);
}

impl Session {
    /// Returns a description of the city's square at a point of the world, and the square's
    /// corners.
    fn square_under(&self, point: Vec2) -> Option<(String, [IVec2; 4])> {
        let facing = IVec2::new(if self.player.is_mirrored() { -1 } else { 1 }, 1);
        let (city, pixel) = (
            self.loaded.city.as_ref()?,
            (point * facing.as_vec2()).floor().as_ivec2(),
        );
        let [a, b] = city
            .square_at(pixel)
            .filter(|_| self.bounds.contains(point.floor().as_ivec2()))?;
        let square = city.square([a, b]).ok()?;
        let tile = match (
            square.tile,
            crate::City::tile_name(Tile(square.tile.into())),
        ) {
            (0, _) => "no tile".to_owned(),
            (tile, name) => format!("tile {tile}, {name}"),
        };
        let water = if square.is_wet {
            format!(", water {}", square.water)
        } else {
            String::new()
        };
        let words = format!(
            "Square {a}, {b}  ·  {tile}  ·  height {}{water}",
            square.land
        );
        Some((words, city.outline_of([a, b]).map(|corner| corner * facing)))
    }
}
