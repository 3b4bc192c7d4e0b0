//! The stage: the backdrop, the item, its overlays, and the messages that float over them.

use egui::{
    Align2, Area, Color32, CursorIcon, Event, FontId, Id, Label, MouseWheelUnit, Order, Pos2, Rect,
    Response, RichText, Sense, Ui, vec2,
};
use retrocel::DrawList;
use retrocel::glam::{UVec2, Vec2};

use super::overlays::{self, Projection};
use super::theme;
use super::widgets::{Actions, checker};
use crate::viewer::scene::Scene;
use crate::viewer::state::{Action, Change, Session, Viewer};

/// How far a touchpad scrolls for one step of zoom.
const POINTS_PER_STEP: f32 = 60.0;

pub fn show(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions, wheel: &mut f32) {
    let scale = ui.pixels_per_point();
    let room = ui.available_rect_before_wrap();
    let rect = Rect::from_min_max(
        (room.min * scale).round() / scale,
        (room.max * scale).round() / scale,
    );
    let response = ui.allocate_rect(rect, Sense::CLICK | Sense::DRAG);
    let pixels = (rect.size() * scale).round();
    let size = UVec2::new(pixels.x as u32, pixels.y as u32);
    if size != viewer.stage.size {
        actions.push(Action::Resize(size));
    }

    let painter = ui.painter_at(rect);
    match viewer.stage.backdrop.color() {
        Some([red, green, blue]) => {
            _ = painter.rect_filled(rect, 0, Color32::from_rgb(red, green, blue))
        }
        None => checker(&painter, rect, 16.0),
    }
    if let Some(session) = &viewer.session {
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
        painter.add(
            Scene {
                list,
                camera: framing.camera(),
            }
            .into_shape(rect),
        );
        painter.extend(outlines);
        if is_empty {
            explain_emptiness(ui, session, rect, actions);
        }
        steer(&response, session, projection, actions, wheel);
    }
    show_notices(ui, viewer, rect, actions);
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        painter.rect_filled(rect, 0, Color32::from_black_alpha(180));
        painter.text(
            rect.center(),
            Align2::CENTER_CENTER,
            "Drop to open",
            FontId::proportional(24.0),
            theme::ACCENT,
        );
    }
}

fn steer(
    response: &Response,
    session: &Session,
    projection: Projection,
    actions: &mut Actions,
    wheel: &mut f32,
) {
    let drag = response.drag_delta() * projection.scale;
    if drag != egui::Vec2::ZERO {
        response.ctx.set_cursor_icon(CursorIcon::Grabbing);
        actions.push(Action::Pan(Vec2::new(drag.x, drag.y)));
    }
    let Some(pixel) = response.hover_pos().map(|point| projection.to_pixel(point)) else {
        return;
    };
    if response.double_clicked() {
        actions.push(Action::Fit);
    } else if response.clicked()
        && let Some(sprite) = session.sprite_at(projection.framing.to_world(pixel))
    {
        actions.push(Change::Focus(sprite));
    }
    *wheel += response
        .ctx
        .input(|input| input.events.iter().map(zoom_steps).sum::<f32>());
    for _ in 0..wheel.abs() as u32 {
        actions.push(Action::Zoom {
            inwards: *wheel > 0.0,
            about: Some(pixel),
        });
    }
    *wheel = wheel.fract();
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

fn explain_emptiness(ui: &Ui, session: &Session, stage: Rect, actions: &mut Actions) {
    if session.actor().is_some_and(|actor| !actor.visible) && !session.starts_visible() {
        card(
            ui,
            "hidden",
            (Align2::CENTER_CENTER, stage.center()),
            stage,
            theme::HOVERED,
            |ui| {
                ui.label("This sprite is hidden until the game wakes it.");
                actions.on_click(ui.button("Wake it"), Change::Wake);
            },
        );
    } else if session.bounds.size() == UVec2::ONE {
        card(
            ui,
            "empty",
            (Align2::CENTER_CENTER, stage.center()),
            stage,
            theme::HOVERED,
            |ui| {
                ui.label("This animation draws nothing.");
            },
        );
    }
}

fn show_notices(ui: &Ui, viewer: &Viewer, stage: Rect, actions: &mut Actions) {
    let margin = vec2(0.0, 12.0);
    if let Some(problem) = &viewer.notices.problem {
        let place = match viewer.session {
            Some(_) => (Align2::CENTER_TOP, stage.center_top() + margin),
            None => (Align2::CENTER_CENTER, stage.center()),
        };
        card(ui, problem, place, stage, theme::DANGER, |ui| {
            ui.label(RichText::new("That did not work").color(theme::DANGER));
            ui.add(Label::new(problem).selectable(true));
            if viewer.session.is_some() {
                actions.on_click(ui.button("Dismiss"), Action::Dismiss);
            }
        });
    }
    if let Some((news, _)) = &viewer.notices.news {
        card(
            ui,
            news,
            (Align2::CENTER_BOTTOM, stage.center_bottom() - margin),
            stage,
            theme::HOVERED,
            |ui| _ = ui.label(news),
        );
    }
}

fn card(
    ui: &Ui,
    name: &str,
    (pivot, at): (Align2, Pos2),
    stage: Rect,
    edge: Color32,
    contents: impl FnOnce(&mut Ui),
) {
    let area = Area::new(Id::unique(name))
        .order(Order::Middle)
        .pivot(pivot)
        .fixed_pos(at)
        .fade_in(false);
    area.show(ui.ctx(), |ui| {
        ui.set_max_width((stage.width() - 60.0).clamp(120.0, 520.0));
        theme::panel(14, 10)
            .corner_radius(8)
            .stroke((1.0, edge))
            .show(ui, contents);
    });
}
