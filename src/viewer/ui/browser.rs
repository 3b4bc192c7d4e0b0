//! The list of items. Only the visible rows are laid out and given thumbnails.

use egui::text::LayoutJob;
use egui::{FontId, Rect, Ui, Vec2, pos2, vec2};

use super::thumbnails::ThumbnailTextures;
use super::widgets::{Actions, clipped_text, row_control, rows, scrolled};
use super::{mod_changes, search, theme};
use crate::viewer::state::{Action, InView, Viewer, caption};

const PICTURE: Vec2 = vec2(96.0, 64.0);
const PADDING: f32 = 4.0;
const ROW_HEIGHT: f32 = PICTURE.y + 2.0 * PADDING;

#[derive(Default)]
pub struct Browser {
    textures: ThumbnailTextures,
    /// The selected item and its row, as they were when the list last scrolled to them.
    scrolled_to: Option<(usize, Option<usize>)>,
}

impl Browser {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) -> InView {
        search::show(ui, viewer, f32::INFINITY, actions);
        if viewer.opened.has_original() {
            mod_changes::show_filter(ui, viewer, actions);
        }
        ui.horizontal(|ui| {
            search::show_filter(ui, viewer, actions);
            ui.add(egui::Label::new(theme::note(search::count(viewer))).truncate());
        });
        let matches = &viewer.opened.matches;
        let selected = viewer
            .selected
            .map(|item| (item, viewer.opened.row_of(item)));
        let has_moved = std::mem::replace(&mut self.scrolled_to, selected) != selected;
        let wanted = has_moved.then(|| selected.and_then(|(_, row)| row).unwrap_or(0));
        scrolled(ui, ("items", &viewer.opened.filter.search), |ui| {
            for (row, rect) in rows(ui, ROW_HEIGHT, matches.len(), wanted) {
                self.show_row(ui, viewer, (matches[row], rect), actions);
            }
        });
        self.textures.finish(ui, PICTURE)
    }

    fn show_row(
        &mut self,
        ui: &Ui,
        viewer: &Viewer,
        (position, rect): (usize, Rect),
        actions: &mut Actions,
    ) {
        let (item, is_selected) = (
            &viewer.opened.items()[position],
            viewer.selected == Some(position),
        );
        let row = row_control(
            ui,
            rect,
            ui.scope_id().with(position),
            &mod_changes::accessible_label(viewer, position),
            is_selected,
        );
        let well = Rect::from_min_size(rect.min + Vec2::splat(PADDING), PICTURE);
        let mut row = self
            .textures
            .show(ui, &viewer.thumbnails, position, well, row);
        mod_changes::mark(ui, viewer, position, well);

        let (left, painter) = (well.right() + 10.0, ui.painter());
        let (width, color) = (
            rect.right() - left - PADDING,
            if is_selected {
                theme::ACCENT
            } else {
                theme::TEXT
            },
        );
        let mut title = LayoutJob::simple(
            caption(item).to_owned(),
            FontId::proportional(14.0),
            color,
            width,
        );
        title.wrap.max_rows = 3;
        let mut lines = vec![painter.layout_job(title)];
        if caption(item) != item.name() {
            lines.push(clipped_text(
                painter,
                item.name(),
                FontId::proportional(12.0),
                theme::MUTED,
                width,
            ));
        }
        if lines
            .iter()
            .any(|line| line.elided || line.text().contains('…'))
        {
            row = row.on_hover_text(format!("{}\n{}", item.label(), item.name()).trim());
        }
        let mut top =
            rect.center().y - lines.iter().map(|line| line.size().y + 2.0).sum::<f32>() / 2.0;
        for line in lines {
            let height = line.size().y + 2.0;
            painter.galley(pos2(left, top.round()), line, color);
            top += height;
        }
        actions.on_click(row, Action::Select(position));
    }
}
