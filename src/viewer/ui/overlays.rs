//! The lines that are drawn over the stage. They stay thin at any zoom, so that they do not hide
//! the art.

use egui::{Color32, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};
use glam::Vec2;

use super::theme;
use crate::viewer::state::{Framing, Overlay, Session, Viewer, lab};
use crate::{DrawList, Hitbox, Part};

/// A frame of a damaged file may have more parts or hitboxes than are worth outlining.
const MAX_OUTLINES: usize = 4096;
pub const SHADE: Color32 = Color32::from_black_alpha(150);

/// The mapping between the world and egui's points.
#[derive(Clone, Copy)]
pub struct Projection {
    pub framing: Framing,
    /// The stage's top left corner.
    pub corner: Pos2,
    /// The number of device pixels per point.
    pub scale: f32,
}

impl Projection {
    pub fn to_pixel(self, point: Pos2) -> Vec2 {
        let pixel = (point - self.corner) * self.scale;
        Vec2::new(pixel.x, pixel.y)
    }

    pub fn point(self, world: Vec2) -> Pos2 {
        let pixel = self.framing.to_pixel(world);
        self.corner + vec2(pixel.x, pixel.y) / self.scale
    }

    pub fn rect(self, min: Vec2, max: Vec2) -> Rect {
        Rect::from_min_max(self.point(min), self.point(max))
    }
}

pub fn shapes(viewer: &Viewer, session: &Session, list: &DrawList, to: Projection) -> Vec<Shape> {
    let shows = |overlay| viewer.stage.shows(overlay);
    let mut shapes = Vec::new();
    if shows(Overlay::Parts) {
        shapes.extend(
            list.parts()
                .take(MAX_OUTLINES)
                .map(|part| part_outline(part, to)),
        );
    }
    if shows(Overlay::Hitboxes) {
        shapes.extend(
            session
                .player
                .hitboxes()
                .take(MAX_OUTLINES)
                .map(|hitbox| hitbox_outline(hitbox, to)),
        );
    }
    if shows(Overlay::Skeleton) {
        skeleton(session, to, &mut shapes);
    }
    if shows(Overlay::WalkBoxes) {
        shapes.extend(
            session
                .asset()
                .walk_boxes()
                .iter()
                .map(|&it| walk_box(session, it, to)),
        );
    }
    if shows(Overlay::Path) {
        path(session, to, &mut shapes);
    }
    if shows(Overlay::Origin) {
        let origin = to.point(session.player.position().as_vec2());
        for stroke in [Stroke::new(3.0, SHADE), Stroke::new(1.0, Color32::WHITE)] {
            shapes.extend(
                [vec2(14.0, 0.0), vec2(0.0, 14.0)]
                    .map(|arm| Shape::line_segment([origin - arm, origin + arm], stroke)),
            );
        }
    }
    shapes
}

fn part_outline(part: Part<'_>, to: Projection) -> Shape {
    let size = part.source().size().as_vec2();
    let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]
        .map(|unit| to.point(part.transform().transform_point2(unit * size)));
    Shape::closed_line(
        corners.into(),
        Stroke::new(1.0, theme::CYAN.gamma_multiply(0.8)),
    )
}

fn hitbox_outline(hitbox: Hitbox, to: Projection) -> Shape {
    let color = if hitbox.deals_damage() == Some(false) {
        theme::GREEN
    } else {
        theme::DANGER
    };
    let rect = to.rect(hitbox.rect().min().as_vec2(), hitbox.rect().max().as_vec2());
    egui::epaint::RectShape::new(
        rect,
        0,
        color.gamma_multiply(0.12),
        (1.5, color),
        StrokeKind::Inside,
    )
    .into()
}

fn walk_box(session: &Session, walk_box: crate::Rect, to: Projection) -> Shape {
    let with_edges = crate::Rect::between(walk_box.min(), walk_box.max() + 1);
    let shown = if session.player.is_mirrored() {
        with_edges.mirrored()
    } else {
        with_edges
    };
    let (rect, color) = (
        to.rect(shown.min().as_vec2(), shown.max().as_vec2()),
        theme::GREEN,
    );
    egui::epaint::RectShape::new(
        rect,
        0,
        color.gamma_multiply(0.15),
        (1.0, color),
        StrokeKind::Inside,
    )
    .into()
}

fn skeleton(session: &Session, to: Projection, shapes: &mut Vec<Shape>) {
    let joints: Vec<_> = session.player.joints().collect();
    let bones = joints.iter().filter_map(|joint| {
        Some([joint.position, joints.get(joint.parent?)?.position].map(|end| to.point(end)))
    });
    for (color, extra) in [(SHADE, 1.0), (theme::ACCENT, 0.0)] {
        shapes.extend(
            bones
                .clone()
                .map(|ends| Shape::line_segment(ends, (1.5 + 2.0 * extra, color))),
        );
        shapes.extend(
            joints
                .iter()
                .map(|joint| Shape::circle_filled(to.point(joint.position), 3.0 + extra, color)),
        );
    }
}

/// Adds the followed sprite's path ahead and, in a room, a box around the sprite.
fn path(session: &Session, to: Projection, shapes: &mut Vec<Shape>) {
    let (Some(actor), Some(record)) = (session.actor(), session.record()) else {
        return;
    };
    if !session.is_lone_sprite() && actor.visible {
        let (corner, size) = session.extent(actor.origin, record);
        let line = Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.7));
        shapes.push(Shape::rect_stroke(
            to.rect(corner, corner + size),
            2,
            line,
            StrokeKind::Outside,
        ));
    }
    for (_, segment) in lab::segments(&session.forecast()) {
        // Within one sequence a sprite goes in a straight line.
        let ends = [segment[0], segment[segment.len() - 1]].map(|waypoint| to.point(waypoint.feet));
        arrow(ends, theme::sequence_color(segment[0].sequence), shapes);
    }
}

fn arrow([from, to]: [Pos2; 2], color: Color32, shapes: &mut Vec<Shape>) {
    if from == to {
        return;
    }
    shapes
        .extend([(4.0, SHADE), (2.0, color)].map(|stroke| Shape::line_segment([from, to], stroke)));
    let (middle, along) = (from.lerp(to, 0.5), (to - from).normalized() * 5.0);
    let corners = vec![
        middle + along,
        middle - along + along.rot90(),
        middle - along - along.rot90(),
    ];
    shapes.push(Shape::convex_polygon(corners, color, (1.0, SHADE)));
}
