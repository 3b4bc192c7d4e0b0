//! Small widgets that several panels use.

use std::sync::Arc;

use egui::{
    Button, Color32, Context, FontId, Galley, Id, Modal, Painter, Pos2, Rect, Response, Role,
    ScrollArea, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2,
};

use super::{keys, theme};
use crate::viewer::state::Action;

/// The actions that the panels request during one display frame.
#[derive(Default)]
pub struct Actions(pub Vec<Action>);

impl Actions {
    pub fn push(&mut self, action: impl Into<Action>) {
        self.0.push(action.into());
    }

    /// Requests `action` if `response` was clicked, and adds a tooltip with the key that does the
    /// same.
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

/// A playback icon. The icons are drawn as shapes, because the fonts have none of them.
#[derive(Clone, Copy)]
pub enum Icon {
    Play,
    Pause,
    Start,
    Tick { forwards: bool },
    Step { forwards: bool },
}

pub fn icon_button(ui: &mut Ui, icon: Icon, label: &str) -> Response {
    let is_main = matches!(icon, Icon::Play | Icon::Pause);
    let button = Button::new("").min_size(vec2(if is_main { 44.0 } else { 28.0 }, 26.0));
    let response = ui.add(if is_main {
        button.fill(theme::ACCENT)
    } else {
        button
    });
    let color = if is_main { theme::WELL } else { theme::TEXT };
    let (painter, center) = (ui.painter(), response.rect.center());
    let arrow = |from: f32, to: f32, half: f32| {
        let corners = [vec2(from, -half), vec2(to, 0.0), vec2(from, half)];
        painter.add(Shape::convex_polygon(
            corners.map(|corner| center + corner).into(),
            color,
            Stroke::NONE,
        ));
    };
    let bar = |x: f32, size: Vec2| {
        _ = painter.rect_filled(
            Rect::from_center_size(center + vec2(x, 0.0), size),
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
        Icon::Step { forwards } => {
            arrow(-6.0 * sign(forwards), 0.5 * sign(forwards), 4.5);
            arrow(0.0, 6.5 * sign(forwards), 4.5);
        }
    }
    response.accessible_name(label)
}

/// Returns whether a touch screen is in use. On one, a drag has to scroll and must not edit.
pub fn is_touch(ui: &Ui) -> bool {
    ui.input(|input| input.has_touch_screen())
}

/// Lays out one line of text. If it is too long, the middle is left out, because names tend to
/// differ at their ends.
pub fn clipped_text(
    painter: &Painter,
    text: &str,
    font: FontId,
    color: Color32,
    width: f32,
) -> Arc<Galley> {
    let line = |text: String| painter.layout_no_wrap(text, font.clone(), color);
    let (whole, letters) = (line(text.to_owned()), Vec::from_iter(text.chars()));
    if whole.size().x <= width {
        return whole;
    }
    let keeping = |count: usize| {
        let (head, tail) = (
            &letters[..count / 2],
            &letters[letters.len() - count.div_ceil(2)..],
        );
        line(head.iter().chain(&['…']).chain(tail).collect())
    };
    let counts = Vec::from_iter(0..letters.len());
    keeping(
        counts
            .partition_point(|&count| keeping(count).size().x <= width)
            .saturating_sub(1),
    )
}

/// Turns a painted row or cell into a control. Tab skips it, because the arrow and page keys reach
/// it.
pub fn row_control(ui: &Ui, rect: Rect, id: Id, label: &str, is_chosen: bool) -> Response {
    let row = ui.interact(rect, id, Sense::CLICK);
    row.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, label));
    highlight_row(ui, &row, is_chosen);
    row
}

/// Fills the remaining space with scrolling contents, and keeps the focused control visible.
pub fn scrolled(
    ui: &mut Ui,
    name: impl std::hash::Hash + std::fmt::Debug,
    contents: impl FnOnce(&mut Ui),
) {
    let area = ScrollArea::vertical().id_salt(name).auto_shrink(false);
    area.min_scrolled_height(0.0)
        .show(ui, |ui| following_focus(ui, contents));
}

/// Shows `contents`, and scrolls the enclosing area to any of its controls that gains the focus.
pub fn following_focus(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    contents(ui);
    let (key, focus) = (
        ui.scope_id().with("focus"),
        ui.memory(|memory| memory.focused()),
    );
    let is_new =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(key), focus)) != focus;
    let control = focus
        .filter(|_| is_new)
        .and_then(|id| ui.ctx().read_response(id));
    if let Some(control) = control
        .filter(|it| it.layer_id == ui.layer_id() && ui.min_rect().contains(it.rect.center()))
    {
        ui.scroll_to_rect_animation(
            control.rect.expand(4.0),
            None,
            egui::style::ScrollAnimation::none(),
        );
    }
}

/// Allocates rows of equal height inside a scroll area, and returns the visible ones. It also
/// scrolls to the row `wanted`, if there is one.
pub fn rows(
    ui: &mut Ui,
    height: f32,
    count: usize,
    wanted: Option<usize>,
) -> impl Iterator<Item = (usize, Rect)> + use<> {
    let (_, all) = ui.allocate_space(vec2(ui.available_width(), height * count as f32));
    let rect_of = move |row: usize| {
        Rect::from_min_size(
            all.min + vec2(0.0, height * row as f32),
            vec2(all.width(), height),
        )
    };
    if let Some(row) = wanted {
        ui.scroll_to_rect_animation(rect_of(row), None, egui::style::ScrollAnimation::none());
    }
    let [first, last] =
        [ui.clip_rect().top(), ui.clip_rect().bottom()].map(|y| (y - all.top()) / height);
    (first as usize..count.min(last.ceil() as usize)).map(move |row| (row, rect_of(row)))
}

/// Paints the background of a list's row if it is chosen, hovered or focused.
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

/// Returns a rectangle of `pixels` device pixels, aligned to whole ones so that its texels stay
/// sharp.
pub fn on_pixels(ui: &Ui, center: Pos2, pixels: Vec2) -> Rect {
    let scale = ui.pixels_per_point();
    Rect::from_min_size(
        (center * scale - pixels / 2.0).round() / scale,
        pixels / scale,
    )
}

/// Shows a modal page over the window. Returns whether it stays open.
pub fn modal(context: &Context, title: &str, contents: impl FnOnce(&mut Ui)) -> bool {
    let mut is_closed = false;
    let frame = theme::panel(24, 18)
        .corner_radius(10)
        .stroke((1.0, theme::HOVERED));
    let modal = Modal::new(Id::unique(title))
        .frame(frame)
        .show(context, |ui| {
            ui.set_width((context.content_rect().width() - 60.0).clamp(0.0, 760.0));
            ui.set_max_height((context.content_rect().height() - 80.0).max(0.0));
            ui.horizontal(|ui| {
                ui.heading(title);
                let right = egui::Layout::right_to_left(egui::Align::Center);
                is_closed = ui
                    .with_layout(right, |ui| ui.button("Close"))
                    .inner
                    .clicked();
            });
            contents(ui);
        });
    !modal.should_close() && !is_closed
}
