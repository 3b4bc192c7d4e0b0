//! Draws the stage, with its backdrop, item and overlays, and handles the pointer on it.

use egui::{
    Color32, CursorIcon, Event, MouseWheelUnit, Rect, Response, Role, Sense, Ui, WidgetInfo,
};
use glam::{UVec2, Vec2};

use super::overlays::{self, Projection};
use super::reduced::Reduced;
use super::widgets::{Actions, checker};
use super::{cards, mod_changes, readout};
use crate::viewer::scene::Scene;
use crate::viewer::state::{Action, Change, Session, Viewer};
use crate::{ActorIndex, Camera, DrawList};

/// How far a touchpad has to scroll to zoom by one level.
const POINTS_PER_STEP: f32 = 60.0;

#[derive(Default)]
pub struct StageView {
    /// Scrolling that has not yet added up to one zoom level.
    wheel: f32,
    reduced: Reduced,
}

impl StageView {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
        let scale = ui.pixels_per_point();
        let available = ui.available_rect_before_wrap();
        let rect = Rect::from_min_max(
            (available.min * scale).round() / scale,
            (available.max * scale).round() / scale,
        );
        let response = ui.allocate_rect(rect, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Stage"));
        let pixels = (rect.size() * scale).round();
        let size = UVec2::new(pixels.x as u32, pixels.y as u32);
        if size != viewer.stage.size {
            actions.push(Action::Resize(size));
        }

        let painter = ui.painter_at(rect);
        match viewer.stage.backdrop().color() {
            Some([red, green, blue]) => {
                _ = painter.rect_filled(rect, 0, Color32::from_rgb(red, green, blue))
            }
            None => checker(&painter, rect, 16.0),
        }
        let original = viewer.original();
        if let Some(session) = original.as_ref().or(viewer.session.as_ref()) {
            let framing = viewer.stage.framing(session.bounds);
            let projection = Projection {
                framing,
                corner: rect.min,
                scale,
            };
            let mut list = DrawList::new();
            session.player.draw(&mut list);
            let outlines = overlays::shapes(viewer, session, &list, projection);
            let is_empty = list.parts().len() == 0;
            if framing.zoom.per == 1 {
                self.reduced = Reduced::default();
                let camera = framing.camera();
                let resampled = viewer
                    .stage
                    .is_fine
                    .then(|| list.resampled(camera.visible(size), camera.zoom()));
                let scene = match resampled.flatten() {
                    Some(list) => Scene {
                        list,
                        camera: Camera::default(),
                    },
                    None => Scene { list, camera },
                };
                painter.add(scene.into_shape(rect));
            } else {
                self.reduced
                    .paint(&painter, &list, projection, viewer.stage.backdrop().color());
            }
            painter.extend(outlines);
            mod_changes::paint_on_stage(&painter, viewer, projection);
            if let Some(pointer) = response.hover_pos() {
                readout::show(&painter, session, pointer, projection);
            }
            if is_empty {
                cards::explain_emptiness(ui, session, rect, actions);
            }
            handle_pointer(&response, session, projection, actions, &mut self.wheel);
        }
    }
}

fn handle_pointer(
    response: &Response,
    session: &Session,
    projection: Projection,
    actions: &mut Actions,
    wheel: &mut f32,
) {
    let pinch =
        (response.ctx.multi_touch()).filter(|pinch| response.rect.contains(pinch.start_pos));
    let drag =
        pinch.map_or(response.drag_delta(), |pinch| pinch.translation_delta) * projection.scale;
    if drag != egui::Vec2::ZERO {
        response.ctx.set_cursor_icon(CursorIcon::Grabbing);
        actions.push(Action::Pan(Vec2::new(drag.x, drag.y)));
    }
    let point = pinch
        .map(|pinch| pinch.center_pos)
        .or(response.hover_pos())
        .or(response.interact_pointer_pos());
    let Some(pixel) = point.map(|point| projection.to_pixel(point)) else {
        return;
    };
    if response.double_clicked() {
        actions.push(Action::Fit);
    } else if response.clicked() {
        click(session, projection.framing.to_world(pixel), actions);
    }
    *wheel += response
        .ctx
        .input(|input| input.events.iter().map(zoom_steps).sum::<f32>());
    *wheel += pinch.map_or(0.0, |pinch| zoom_steps(&Event::Zoom(pinch.zoom_delta)));
    for _ in 0..wheel.abs() as u32 {
        actions.push(Action::Zoom {
            inwards: *wheel > 0.0,
            about: Some(pixel),
        });
    }
    *wheel = wheel.fract();
}

/// Handles a click on the stage. While Alfred is in the room, a sprite is selected only by its own
/// pixels, so that he can be sent to any point of the floor.
fn click(session: &Session, point: Vec2, actions: &mut Actions) {
    if session.alfred().is_none() {
        return session
            .sprite_at(point)
            .into_iter()
            .for_each(|it| actions.push(Change::Focus(it)));
    }
    let is_sprite = |actor: &ActorIndex| actor.get() + 1 < session.player.actors().len();
    match session
        .player
        .actor_at(point.floor().as_ivec2())
        .filter(is_sprite)
    {
        Some(sprite) => actions.push(Change::Focus(sprite)),
        None => actions.push(Action::WalkTo(point)),
    }
}

fn zoom_steps(event: &Event) -> f32 {
    match event {
        Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta,
            ..
        } => delta.y / POINTS_PER_STEP,
        Event::MouseWheel { delta, .. } => delta.y,
        Event::Zoom(factor) => factor.log2() * 3.0,
        _ => 0.0,
    }
}
