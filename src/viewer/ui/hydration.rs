//! The table of what hydration checked and patched.

use egui::{Align2, FontId, Id, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::theme;
use super::widgets::{clipped_text, highlight_row, rows};
use crate::Patch;
use crate::text::counted;

const ROW_HEIGHT: f32 = 42.0;

pub fn show(ui: &mut Ui, patches: &[Patch]) {
    ui.label(theme::note(format!(
        "{} checked and turned into references",
        counted(patches.len(), "stored value")
    )));
    let (head, _) = ui.allocate_exact_size(vec2(ui.available_width(), 16.0), Sense::hover());
    let (head, font) = (head.shrink2(vec2(8.0, 0.0)), FontId::proportional(11.0));
    ui.painter().text(
        head.left_center(),
        Align2::LEFT_CENTER,
        "FIELD, TARGET",
        font.clone(),
        theme::MUTED,
    );
    ui.painter().text(
        head.right_center(),
        Align2::RIGHT_CENTER,
        "OFFSET, STORED VALUE",
        font,
        theme::MUTED,
    );
    for (row, rect) in rows(ui, ROW_HEIGHT, patches.len(), None) {
        show_row(ui, &patches[row], rect, ui.scope_id().with(row));
    }
}

fn show_row(ui: &Ui, patch: &Patch, rect: Rect, id: Id) {
    let row = ui.interact(rect, id, Sense::hover());
    highlight_row(ui, &row, false);
    let (painter, inside) = (ui.painter(), rect.shrink2(vec2(8.0, 5.0)));
    painter.hline(inside.x_range(), rect.top(), (1.0, theme::RAISED));
    let (offset, stored) = (
        format!("at {:#X}", patch.offset()),
        format!("{:#X}", patch.stored()),
    );
    for (drop, words, number, color) in [
        (0.0, patch.field(), &offset, theme::TEXT),
        (17.0, patch.target(), &stored, theme::CYAN),
    ] {
        let drop = vec2(0.0, drop);
        let number = painter.text(
            inside.right_top() + drop,
            Align2::RIGHT_TOP,
            number,
            FontId::monospace(12.0),
            color,
        );
        let words = clipped_text(
            painter,
            words,
            FontId::proportional(13.0),
            color,
            number.left() - inside.left() - 8.0,
        );
        painter.galley(inside.left_top() + drop, words, color);
    }
    let sentence = format!(
        "{} {offset} holds {stored}, and leads to {}",
        patch.field(),
        patch.target()
    );
    row.widget_info(|| WidgetInfo::labeled(Role::Label, true, &sentence));
    row.on_hover_text(sentence);
}
