//! The searchable list of items. Only the rows in sight are laid out, or given thumbnails.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{
    Align2, Color32, ColorImage, FontId, Id, Key, Rect, ScrollArea, Sense, TextEdit, TextureHandle,
    TextureOptions, Ui, Vec2, pos2, vec2,
};
use retrocel::glam::UVec2;

use super::theme;
use super::widgets::{Actions, clipped_text, highlight_row, on_pixels, scroll_to_row};
use crate::terminal::counted;
use crate::viewer::scene::MAX_TEXTURE_SIDE;
use crate::viewer::state::{Action, Film, Sight, Viewer, caption};

const PICTURE: Vec2 = vec2(96.0, 64.0);
const PADDING: f32 = 4.0;
const ROW_HEIGHT: f32 = PICTURE.y + 2.0 * PADDING;
/// A film's pictures lie in one texture, this many to a row.
const COLUMNS: usize = 8;

#[derive(Default)]
pub struct Browser {
    /// By item, for the rows in sight.
    textures: HashMap<usize, (Arc<Film>, TextureHandle)>,
    /// The selected item and its row, when the list last scrolled to them.
    followed: Option<(usize, Option<usize>)>,
    wants_focus: bool,
}

pub fn search_id() -> Id {
    Id::unique("search")
}

impl Browser {
    pub fn begin_search(&mut self, viewer: &mut Viewer) {
        viewer.apply(Action::Search(String::new()));
        self.wants_focus = true;
    }

    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
        self.show_search(ui, viewer, actions);
        let (matches, total) = (
            &viewer.library.matches,
            counted(viewer.library.items().len(), "item"),
        );
        let count = match viewer.library.search.trim() {
            "" => total,
            _ => format!("{} of {total}", matches.len()),
        };
        ui.horizontal(|ui| {
            ui.add_space(PADDING);
            ui.label(theme::note(count));
        });

        ui.spacing_mut().item_spacing.y = 0.0;
        let room =
            (PICTURE * ui.pixels_per_point()).min(Vec2::splat((MAX_TEXTURE_SIDE / COLUMNS) as f32));
        let mut sight = Sight {
            items: Vec::new(),
            room: UVec2::new(room.x as u32, room.y as u32),
        };
        ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            ROW_HEIGHT,
            matches.len(),
            |ui, rows| {
                self.follow_selection(ui, viewer, rows.start);
                sight.items = matches[rows].to_vec();
                sight
                    .items
                    .iter()
                    .for_each(|&item| self.show_row(ui, viewer, item, actions));
            },
        );
        self.textures.retain(|item, _| sight.items.contains(item));
        if sight != viewer.thumbnails.sight {
            actions.push(Action::Look(sight));
        }
    }

    fn show_search(&mut self, ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
        if std::mem::take(&mut self.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(search_id()));
        }
        // Asked first: a slow frame can bring the focus, the text and the Enter that ends both.
        let is_typing = ui.memory(|memory| memory.has_focus(search_id()));
        let mut text = viewer.library.search.clone();
        let field = TextEdit::singleline(&mut text)
            .id(search_id())
            .hint_text("Search  /");
        let field = ui.add(field.margin(vec2(8.0, 6.0)).desired_width(f32::INFINITY));
        if field.changed() {
            actions.push(Action::Search(text));
        }
        if is_typing && ui.input(|input| input.key_pressed(Key::Enter)) {
            actions.push(Action::MoveSelection(0));
        }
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
        let (rect, mut row) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
        let is_selected = viewer.selected == Some(position);
        highlight_row(ui, &row, is_selected);
        let well = Rect::from_min_size(rect.min + Vec2::splat(PADDING), PICTURE);
        ui.painter()
            .rect_filled(well, 3, Color32::from_rgb(0x2B, 0x30, 0x3E));
        match viewer.thumbnails.get(position) {
            Some(Ok(film)) => {
                self.show_film(ui, position, film, film.at(viewer.thumbnails.time).0, well)
            }
            Some(Err(error)) => {
                ui.painter().text(
                    well.center(),
                    Align2::CENTER_CENTER,
                    "cannot load",
                    FontId::proportional(12.0),
                    theme::DANGER,
                );
                row = row.on_hover_text(error.to_string());
            }
            None => {}
        }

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

    fn show_film(&mut self, ui: &Ui, item: usize, film: &Arc<Film>, picture: usize, well: Rect) {
        if !self
            .textures
            .get(&item)
            .is_some_and(|(known, _)| Arc::ptr_eq(known, film))
        {
            let texture =
                ui.ctx()
                    .load_texture("thumbnail", contact_sheet(film), TextureOptions::NEAREST);
            self.textures.insert(item, (film.clone(), texture));
        }
        let (_, texture) = &self.textures[&item];
        let size = vec2(film.size.x as f32, film.size.y as f32);
        let cell = size / texture.resolution_vec2();
        let corner = vec2((picture % COLUMNS) as f32, (picture / COLUMNS) as f32) * cell;
        let uv = Rect::from_min_size(corner.to_pos2(), cell);
        ui.painter().image(
            texture.id(),
            on_pixels(ui, well.center(), size),
            uv,
            Color32::WHITE,
        );
    }
}

fn contact_sheet(film: &Film) -> ColorImage {
    let (width, height, count) = (
        film.size.x as usize,
        film.size.y as usize,
        film.pictures.len(),
    );
    let size = [width * count.min(COLUMNS), height * count.div_ceil(COLUMNS)];
    let mut sheet = ColorImage::filled(size, Color32::TRANSPARENT);
    for (position, (pixels, _)) in film.pictures.iter().enumerate() {
        let (left, top) = (position % COLUMNS * width, position / COLUMNS * height);
        for (row, pixels) in sheet
            .pixels_mut()
            .chunks_mut(size[0])
            .skip(top)
            .zip(pixels.chunks(width))
        {
            row[left..][..width].copy_from_slice(bytemuck::cast_slice(pixels));
        }
    }
    sheet
}
