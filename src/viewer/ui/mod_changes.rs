//! The marks and controls for what a mod has changed.

use egui::{Align2, ComboBox, FontId, Painter, Pos2, StrokeKind, Ui, vec2};

use super::overlays::{Projection, SHADE};
use super::theme;
use super::widgets::Actions;
use crate::viewer::state::{Action, Session, Tour, Viewer, caption};

/// Returns the screen reader's label for an item's row or cell.
pub fn accessible_label(viewer: &Viewer, item: usize) -> String {
    let name = caption(&viewer.opened.items()[item]);
    match viewer.opened.is_changed(item) {
        true => format!("{name}: changed"),
        false => name.to_owned(),
    }
}

/// Marks an item's thumbnail, if the mod has changed it.
pub fn mark(ui: &Ui, viewer: &Viewer, item: usize, well: egui::Rect) {
    if viewer.opened.is_changed(item) {
        badge(ui.painter(), well.min + vec2(5.0, 3.0), "changed", 10.0);
    }
}

fn badge(painter: &Painter, corner: Pos2, text: &str, size: f32) {
    let galley = painter.layout_no_wrap(text.to_owned(), FontId::proportional(size), theme::WELL);
    let rect = Align2::LEFT_TOP.anchor_size(corner, galley.size());
    painter.rect_filled(rect.expand2(vec2(0.35, 0.15) * size), 3, theme::GREEN);
    painter.galley(rect.min, galley, theme::WELL);
}

pub fn show_filter(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    let mut wants_changes = viewer.opened.filter.wants_changes;
    let checkbox = ui.checkbox(&mut wants_changes, "Only what changed");
    actions.on_click(checkbox, Action::ToggleChanges);
}

/// Shows the controls for a mod, in their own row above the stage.
pub fn show_tools(ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
    if session.loaded.original.is_none() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        let shows_original = viewer.shows_original();
        let switch = ui.selectable_label(shows_original, "Original");
        actions.on_click(switch, Action::ShowOriginal(!shows_original));
        if session.changed_places().next().is_none() {
            return;
        }
        actions.on_click(ui.button("Next square"), Action::NextSquare);
        let words =
            |tile: Option<_>| tile.map_or("any changed tile".to_owned(), Tour::describe_tile);
        let menu = ComboBox::from_id_salt("sought tile")
            .height(360.0)
            .width(150.0)
            .truncate();
        let menu = menu.selected_text(format!("With {}", words(viewer.tour.tile)));
        let menu = menu.show_ui(ui, |ui| {
            let counts = session.changed_tile_counts();
            let all = (None, session.squares_with(None).len());
            for (tile, count) in [all]
                .into_iter()
                .chain(counts.into_iter().map(|it| (Some(it.0), it.1)))
            {
                let text = format!("With {} ({count})", words(tile));
                actions.on_click(
                    ui.selectable_label(viewer.tour.tile == tile, text),
                    Action::SeekTile(tile),
                );
            }
        });
        menu.response.accessible_name("The tile to go to");
    });
}

/// Outlines the tile that the tour last visited, and labels the stage while it shows the original.
pub fn paint_on_stage(painter: &Painter, viewer: &Viewer, to: Projection) {
    if let Some(tile) = viewer.visited_tile() {
        let rect = to
            .rect(tile.min().as_vec2(), tile.max().as_vec2())
            .expand(3.0);
        painter.rect_stroke(rect, 3, (4.0, SHADE), StrokeKind::Middle);
        painter.rect_stroke(rect, 3, (2.0, theme::GREEN), StrokeKind::Middle);
    }
    if viewer.shows_original() {
        badge(
            painter,
            painter.clip_rect().min + vec2(16.0, 14.0),
            "Without the mod",
            14.0,
        );
    }
}
