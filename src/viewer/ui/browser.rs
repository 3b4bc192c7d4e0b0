//! The list of items. Only the rows in sight are laid out, or given thumbnails.

use egui::{FontId, Rect, ScrollArea, Sense, Ui, Vec2, pos2, vec2};

use super::pictures::Pictures;
use super::widgets::{Actions, clipped_text, highlight_row, scroll_to_row};
use super::{search, theme};
use crate::viewer::state::{Action, Sight, Viewer, caption};

const PICTURE: Vec2 = vec2(96.0, 64.0);
const PADDING: f32 = 4.0;
const ROW_HEIGHT: f32 = PICTURE.y + 2.0 * PADDING;

#[derive(Default)]
pub struct Browser {
    pictures: Pictures,
    /// The selected item and its row, when the list last scrolled to them.
    followed: Option<(usize, Option<usize>)>,
}

impl Browser {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) -> Sight {
        search::show(ui, viewer, f32::INFINITY, actions);
        ui.horizontal(|ui| {
            ui.add_space(PADDING);
            ui.add(egui::Label::new(theme::note(search::count(viewer))).truncate());
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        let matches = &viewer.library.matches;
        ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            ROW_HEIGHT,
            matches.len(),
            |ui, rows| {
                self.follow_selection(ui, viewer, rows.start);
                matches[rows]
                    .iter()
                    .for_each(|&item| self.show_row(ui, viewer, item, actions));
            },
        );
        self.pictures.finish(ui, PICTURE)
    }

    fn follow_selection(&mut self, ui: &Ui, viewer: &Viewer, first_row: usize) {
        let selected = viewer
            .selected
            .map(|item| (item, viewer.library.row_of(item)));
        if std::mem::replace(&mut self.followed, selected) != selected {
            let row = selected.and_then(|(_, row)| row).unwrap_or(0);
            scroll_to_row(ui, row, first_row, ROW_HEIGHT);
        }
    }

    fn show_row(&mut self, ui: &mut Ui, viewer: &Viewer, position: usize, actions: &mut Actions) {
        let (rect, row) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
        let is_selected = viewer.selected == Some(position);
        highlight_row(ui, &row, is_selected);
        let well = Rect::from_min_size(rect.min + Vec2::splat(PADDING), PICTURE);
        let mut row = self
            .pictures
            .show(ui, &viewer.thumbnails, position, well, row);

        let item = &viewer.library.items()[position];
        let (left, painter) = (well.right() + 10.0, ui.painter());
        let (width, color) = (
            rect.right() - left - PADDING,
            if is_selected {
                theme::ACCENT
            } else {
                theme::TEXT
            },
        );
        let mut lines = vec![clipped_text(
            painter,
            caption(item),
            FontId::proportional(14.0),
            color,
            width,
        )];
        if caption(item) != item.name() {
            lines.push(clipped_text(
                painter,
                item.name(),
                FontId::proportional(12.0),
                theme::MUTED,
                width,
            ));
        }
        if lines.iter().any(|line| line.elided) {
            row = row.on_hover_text(format!("{}\n{}", item.label(), item.name()).trim());
        }
        let top = rect.center().y - 9.0 * lines.len() as f32;
        for (line, drop) in lines.into_iter().zip([0.0, 20.0]) {
            painter.galley(pos2(left, top + drop), line, color);
        }
        actions.on_click(row, Action::Select(position));
    }
}
