//! Small pieces that several panels use.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Button, Color32, Context, FontId, Galley, Id, Modal, Painter, Pos2, Rect, Response, Shape,
    Stroke, Ui, Vec2, vec2,
};

use super::{keys, theme};
use crate::viewer::state::Action;

/// What the panels ask for during one frame.
#[derive(Default)]
pub struct Actions(pub Vec<Action>);

impl Actions {
    pub fn push(&mut self, action: impl Into<Action>) {
        self.0.push(action.into());
    }

    /// Makes a click on `response` ask for `action`, and names the key that does the same.
    pub fn on_click(&mut self, response: Response, action: impl Into<Action>) {
        let action = action.into();
        let response = match keys::hint(&action) {
            Some(hint) => response.on_hover_text(hint),
            None => response,
        };
        if response.clicked() {
            self.push(action);
        }
    }
}

/// Drawn as shapes, since the fonts have none of them.
#[derive(Clone, Copy)]
pub enum Icon {
    Play,
    Pause,
    Start,
    Tick { forwards: bool },
    Frame { forwards: bool },
}

pub fn icon_button(ui: &mut Ui, icon: Icon) -> Response {
    let is_main = matches!(icon, Icon::Play | Icon::Pause);
    let button = Button::new("").min_size(vec2(if is_main { 44.0 } else { 28.0 }, 26.0));
    let response = ui.add(if is_main {
        button.fill(theme::ACCENT)
    } else {
        button
    });
    let color = if is_main { theme::WELL } else { theme::TEXT };
    let (painter, centre) = (ui.painter(), response.rect.center());
    let arrow = |from: f32, to: f32, half: f32| {
        let corners = [vec2(from, -half), vec2(to, 0.0), vec2(from, half)];
        painter.add(Shape::convex_polygon(
            corners.map(|corner| centre + corner).into(),
            color,
            Stroke::NONE,
        ));
    };
    let bar = |x: f32, size: Vec2| {
        _ = painter.rect_filled(
            Rect::from_center_size(centre + vec2(x, 0.0), size),
            0,
            color,
        )
    };
    let sign = |forwards| if forwards { 1.0 } else { -1.0 };
    match icon {
        Icon::Play => arrow(-4.0, 7.0, 6.5),
        Icon::Pause => [-4.0, 4.0]
            .into_iter()
            .for_each(|x| bar(x, vec2(4.0, 12.0))),
        Icon::Start => {
            bar(-4.0, vec2(2.0, 10.0));
            arrow(5.0, -3.0, 5.0);
        }
        Icon::Tick { forwards } => arrow(-3.0 * sign(forwards), 3.5 * sign(forwards), 4.5),
        Icon::Frame { forwards } => {
            arrow(-6.0 * sign(forwards), 0.5 * sign(forwards), 4.5);
            arrow(0.0, 6.5 * sign(forwards), 4.5);
        }
    }
    response
}

/// One line, cut short with an ellipsis.
pub fn clipped_text(
    painter: &Painter,
    text: &str,
    font: FontId,
    color: Color32,
    width: f32,
) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, color);
    job.wrap = TextWrapping::truncate_at_width(width);
    painter.layout_job(job)
}

/// The fill of a row in a list.
pub fn highlight_row(ui: &Ui, row: &Response, is_chosen: bool) {
    if is_chosen || row.hovered() || row.has_focus() {
        let fill = if is_chosen {
            theme::CHOSEN
        } else {
            theme::RAISED
        };
        ui.painter().rect_filled(row.rect, theme::RADIUS, fill);
    }
}

pub fn checker(painter: &Painter, rect: Rect, side: f32) {
    let painter = painter.with_clip_rect(rect);
    let mut mesh = egui::Mesh::default();
    mesh.add_colored_rect(rect, Color32::from_gray(0x4A));
    let cells = (rect.size() / side).ceil();
    for row in 0..cells.y as u32 {
        for column in (row % 2..cells.x as u32).step_by(2) {
            let corner = rect.min + vec2(column as f32, row as f32) * side;
            mesh.add_colored_rect(
                Rect::from_min_size(corner, Vec2::splat(side)),
                Color32::from_gray(0x58),
            );
        }
    }
    painter.add(mesh);
}

/// A rectangle of so many device pixels, on whole ones, so that its texels stay sharp.
pub fn on_pixels(ui: &Ui, centre: Pos2, pixels: Vec2) -> Rect {
    let scale = ui.pixels_per_point();
    Rect::from_min_size(
        (centre * scale - pixels / 2.0).round() / scale,
        pixels / scale,
    )
}

/// Brings a row into sight from inside `ScrollArea::show_rows`, which laid out from `first_row` on.
pub fn scroll_to_row(ui: &Ui, row: usize, first_row: usize, height: f32) {
    let top = ui.max_rect().top() + (row as f32 - first_row as f32) * height;
    let rect = Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + height);
    ui.scroll_to_rect_animation(rect, None, egui::style::ScrollAnimation::none());
}

/// The value for the next widget: `live`, but held still while the user types over it, since egui
/// drops what was typed whenever the value changes.
pub fn held_while_typing<T: Copy + Send + Sync + 'static>(ui: &Ui, live: T) -> T {
    let id = ui.next_auto_id();
    let is_typing = ui.memory(|memory| memory.has_focus(id) || memory.had_focus_last_frame(id));
    ui.data_mut(|data| {
        let held = data.get_temp(id).filter(|_| is_typing).unwrap_or(live);
        data.insert_temp(id, held);
        held
    })
}

/// A page over the whole window. Returns whether it stays open.
pub fn sheet(context: &Context, title: &str, contents: impl FnOnce(&mut Ui)) -> bool {
    let frame = theme::panel(24, 18)
        .corner_radius(10)
        .stroke((1.0, theme::HOVERED));
    let sheet = Modal::new(Id::unique(title))
        .frame(frame)
        .show(context, |ui| {
            ui.set_width((context.content_rect().width() - 60.0).clamp(0.0, 760.0));
            ui.set_max_height((context.content_rect().height() - 80.0).max(0.0));
            ui.heading(title);
            contents(ui);
        });
    !sheet.should_close()
}
