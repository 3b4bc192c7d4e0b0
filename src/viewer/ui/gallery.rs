//! The gallery, which shows every item by group. Only the visible lines are laid out and given
//! thumbnails.

use egui::style::ScrollAnimation;
use egui::{
    Align, Align2, CentralPanel, FontId, Layout, Panel, Rect, ScrollArea, Slider, Ui, Vec2, pos2,
    vec2,
};

use super::thumbnails::ThumbnailTextures;
use super::widgets::{Actions, clipped_text, row_control};
use super::{mod_changes, search, theme};
use crate::viewer::state::{Action, Filter, Gallery, InView, Section, Viewer, caption};

const PADDING: f32 = 4.0;
const CAPTION_HEIGHT: f32 = 20.0;
const HEADING_HEIGHT: f32 = 40.0;
const WIDTH_FOR_ONE_ROW: f32 = 600.0;

#[derive(Default)]
pub struct Grid {
    textures: ThumbnailTextures,
    /// The selected item and the cell size, as they were when the grid last scrolled to that item.
    scrolled_to: Option<(usize, Vec2)>,
    /// The filter as it was when the grid was last shown.
    filter: Filter,
    /// The section at the top of the view.
    section: usize,
}

/// The positions of the grid's headings and cells, measured from its top left corner.
struct GridLayout {
    columns: usize,
    cell: Vec2,
    /// The y of each section's heading, followed by the y of the grid's end.
    tops: Vec<f32>,
}

impl GridLayout {
    fn new(sections: &[Section], picture: Vec2, width: f32) -> Self {
        let columns = ((width / (picture.x + 2.0 * PADDING)) as usize).max(1);
        let cell = vec2(
            width / columns as f32,
            picture.y + 2.0 * PADDING + CAPTION_HEIGHT,
        );
        let mut tops = vec![0.0];
        for section in sections {
            let height = HEADING_HEIGHT + section.rows.len().div_ceil(columns) as f32 * cell.y;
            tops.push(tops[tops.len() - 1] + height);
        }
        Self {
            columns,
            cell,
            tops,
        }
    }

    /// Returns a cell's rectangle. `place` counts from the section's first match.
    fn cell(&self, section: usize, place: usize) -> Rect {
        let corner = vec2((place % self.columns) as f32, (place / self.columns) as f32) * self.cell;
        Rect::from_min_size(
            pos2(0.0, self.tops[section] + HEADING_HEIGHT) + corner,
            self.cell,
        )
    }

    /// Returns how many of a section's cells lie in lines that end above `y`.
    fn cells_above(&self, section: usize, y: f32) -> usize {
        ((y - self.tops[section] - HEADING_HEIGHT) / self.cell.y) as usize * self.columns
    }
}

impl Grid {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) -> InView {
        let bar = Panel::top("gallery tools").frame(theme::panel(12, 8));
        let jump = bar
            .show(ui, |ui| self.show_tools(ui, viewer, actions))
            .inner;
        let picture = (vec2(1.0, 0.75) * viewer.gallery.picture_width()).round();
        CentralPanel::no_frame()
            .frame(theme::panel(12, 0).fill(theme::WELL))
            .show(ui, |ui| {
                ScrollArea::vertical()
                    .id_salt("gallery")
                    .auto_shrink(false)
                    .show_viewport(ui, |ui, view| {
                        let layout =
                            GridLayout::new(&viewer.opened.sections, picture, ui.available_width());
                        if layout.columns != viewer.gallery.columns {
                            actions.push(Action::SetColumns(layout.columns));
                        }
                        ui.set_height(layout.tops[layout.tops.len() - 1]);
                        self.scroll(ui, viewer, &layout, jump);
                        self.section = layout
                            .tops
                            .partition_point(|&top| top <= view.top() + 1.0)
                            .saturating_sub(1);
                        self.show_sections(ui, viewer, &layout, (view, picture), actions);
                    });
            });
        self.textures.finish(ui, picture)
    }

    /// Shows the gallery's toolbar. Returns the section that the user clicked, if any.
    fn show_tools(&self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) -> Option<usize> {
        let has_one_row = ui.available_width() >= WIDTH_FOR_ONE_ROW;
        ui.horizontal(|ui| {
            search::show(
                ui,
                viewer,
                (ui.available_width() - 160.0).clamp(0.0, 220.0),
                actions,
            );
            search::show_filter(ui, viewer, actions);
            if has_one_row {
                if viewer.opened.has_original() {
                    mod_changes::show_filter(ui, viewer, actions);
                }
                show_count_and_size(ui, viewer, actions);
            }
        });
        if !has_one_row {
            if viewer.opened.has_original() {
                mod_changes::show_filter(ui, viewer, actions);
            }
            ui.horizontal(|ui| show_count_and_size(ui, viewer, actions));
        }
        let (sections, mut jump) = (&viewer.opened.sections, None);
        if sections.len() > 1 {
            ui.horizontal_wrapped(|ui| {
                for (position, section) in sections.iter().enumerate() {
                    if ui
                        .selectable_label(position == self.section, section.name)
                        .clicked()
                    {
                        jump = Some(position);
                    }
                }
            });
        }
        jump
    }

    fn scroll(&mut self, ui: &Ui, viewer: &Viewer, layout: &GridLayout, jump: Option<usize>) {
        let go = |rect: Rect, align| {
            ui.scroll_to_rect_animation(
                rect.translate(ui.max_rect().min.to_vec2()),
                align,
                ScrollAnimation::none(),
            );
        };
        let selected = viewer.selected.map(|item| (item, layout.cell));
        let has_moved = std::mem::replace(&mut self.scrolled_to, selected) != selected;
        let is_refiltered = self.filter != viewer.opened.filter;
        self.filter.clone_from(&viewer.opened.filter);
        if let Some(section) = jump.or(is_refiltered.then_some(0)) {
            let margin = ui.spacing().item_spacing.y;
            go(
                Rect::from_pos(pos2(0.0, layout.tops[section] + margin)),
                Some(Align::TOP),
            );
        } else if has_moved
            && let Some(row) = viewer.selected.and_then(|item| viewer.opened.row_of(item))
        {
            let section = viewer
                .opened
                .sections
                .partition_point(|section| section.rows.end <= row);
            let mut cell = layout.cell(section, row - viewer.opened.sections[section].rows.start);
            cell.min.y -= HEADING_HEIGHT;
            go(cell, None);
        }
    }

    fn show_sections(
        &mut self,
        ui: &Ui,
        viewer: &Viewer,
        layout: &GridLayout,
        (view, picture): (Rect, Vec2),
        actions: &mut Actions,
    ) {
        let origin = ui.max_rect().min.to_vec2();
        if viewer.opened.sections.is_empty() {
            let font = FontId::proportional(16.0);
            ui.painter().text(
                view.center() + origin,
                Align2::CENTER_CENTER,
                "Nothing matches.",
                font,
                theme::MUTED,
            );
        }
        for (section, Section { name, rows }) in viewer.opened.sections.iter().enumerate() {
            let foot = pos2(PADDING, layout.tops[section] + HEADING_HEIGHT - 6.0) + origin;
            let heading = ui.painter().text(
                foot,
                Align2::LEFT_BOTTOM,
                name,
                FontId::proportional(17.0),
                theme::TEXT,
            );
            let count = heading.right_bottom() + vec2(8.0, -1.0);
            ui.painter().text(
                count,
                Align2::LEFT_BOTTOM,
                rows.len(),
                FontId::proportional(13.0),
                theme::MUTED,
            );
            let end = layout
                .cells_above(section, view.bottom() + layout.cell.y)
                .min(rows.len());
            for place in layout.cells_above(section, view.top())..end {
                let (item, cell) = (
                    viewer.opened.matches[rows.start + place],
                    layout.cell(section, place),
                );
                self.show_cell(ui, viewer, item, (cell.translate(origin), picture), actions);
            }
        }
    }

    fn show_cell(
        &mut self,
        ui: &Ui,
        viewer: &Viewer,
        position: usize,
        (rect, picture): (Rect, Vec2),
        actions: &mut Actions,
    ) {
        let (item, is_selected) = (
            &viewer.opened.items()[position],
            viewer.selected == Some(position),
        );
        let cell = row_control(
            ui,
            rect,
            ui.scope_id().with(position),
            &mod_changes::accessible_label(viewer, position),
            is_selected,
        );
        let well = Rect::from_center_size(
            rect.center_top() + vec2(0.0, PADDING + picture.y / 2.0),
            picture,
        );
        // Without this check, egui would keep the tooltip up over a modal that covers the cell.
        let cell = match cell.hovered() {
            true => cell.on_hover_text(format!("{}\n{}", item.label(), item.name()).trim()),
            false => cell,
        };
        let cell = self
            .textures
            .show(ui, &viewer.thumbnails, position, well, cell);
        mod_changes::mark(ui, viewer, position, well);
        let color = if is_selected {
            theme::ACCENT
        } else {
            theme::TEXT
        };
        let text = clipped_text(
            ui.painter(),
            caption(item),
            FontId::proportional(12.0),
            color,
            picture.x,
        );
        ui.painter().galley(
            well.center_bottom() + vec2(-text.size().x / 2.0, 4.0),
            text,
            color,
        );
        if cell.clicked() {
            actions.push(Action::Select(position));
            actions.push(Action::ToggleGallery);
        }
    }
}

fn show_count_and_size(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let mut size = viewer.gallery.size;
        let slider = ui.add(Slider::new(&mut size, 0..=Gallery::LARGEST).show_value(false));
        if slider
            .accessible_name("Size of the pictures")
            .on_hover_text("Smaller or larger pictures  (- +)")
            .changed()
        {
            actions.push(Action::Enlarge(
                size as isize - viewer.gallery.size as isize,
            ));
        }
        ui.label(theme::note("Size"));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(theme::note(search::count(viewer))).truncate());
        });
    });
}
