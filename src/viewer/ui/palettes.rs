//! The tab that shows the palettes as they are at the current tick.

use egui::{Color32, Mesh, Rect, Sense, Ui, Vec2, vec2};

use super::theme;
use crate::viewer::state::Session;
use crate::{DrawList, Palette};

const COLUMNS: usize = 16;
const MAX_PALETTES: usize = 512;

pub fn show(ui: &mut Ui, session: &Session) {
    let mut list = DrawList::new();
    session.player.draw(&mut list);
    for (position, palette) in session.player.palettes().take(MAX_PALETTES).enumerate() {
        let is_used = list
            .palettes()
            .iter()
            .any(|used| used.identity() == palette.identity());
        ui.label(theme::note(format!(
            "Palette {position}{}",
            if is_used { "  ·  in this frame" } else { "" }
        )));
        show_grid(ui, palette);
    }
}

fn show_grid(ui: &mut Ui, palette: &Palette) {
    let colors = palette.colors();
    let count = colors
        .iter()
        .rposition(|&[.., alpha]| alpha > 0)
        .map_or(1, |last| last + 1)
        .next_multiple_of(COLUMNS);
    let side = (ui.available_width() / COLUMNS as f32).floor();
    let (rect, response) = ui.allocate_exact_size(
        vec2(COLUMNS as f32, (count / COLUMNS) as f32) * side,
        Sense::hover(),
    );
    if !ui.is_rect_visible(rect) {
        return;
    }
    let cell = |index: usize| {
        let corner = rect.min + vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32) * side;
        Rect::from_min_size(corner, Vec2::splat(side))
    };
    let mut mesh = Mesh::default();
    for (index, &[red, green, blue, alpha]) in colors[..count].iter().enumerate() {
        let swatch = cell(index)
            .with_max_x(cell(index).right() - 1.0)
            .with_max_y(cell(index).bottom() - 1.0);
        if alpha < u8::MAX {
            super::widgets::checker(ui.painter(), swatch, swatch.width() / 2.0);
        }
        mesh.add_colored_rect(
            swatch,
            Color32::from_rgba_unmultiplied(red, green, blue, alpha),
        );
    }
    ui.painter().add(mesh);
    if let Some(index) = response
        .hover_pos()
        .and_then(|pointer| (0..count).find(|&index| cell(index).contains(pointer)))
    {
        response.on_hover_text_at_pointer(describe(palette, index as u8));
    }
}

pub fn describe(palette: &Palette, index: u8) -> String {
    let [red, green, blue, alpha] = palette.colors()[usize::from(index)];
    format!("Index {index}: #{red:02X}{green:02X}{blue:02X}, alpha {alpha}")
}
