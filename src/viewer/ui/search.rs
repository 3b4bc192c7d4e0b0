//! The search field and its count, which the list and the gallery share.

use egui::{Context, Id, Key, TextEdit, Ui, vec2};

use super::widgets::Actions;
use crate::text::counted;
use crate::viewer::state::{Action, Viewer};

pub fn id() -> Id {
    Id::unique("search")
}

/// Gives the field the keyboard when it next shows.
pub fn begin(context: &Context) {
    context.data_mut(|data| data.insert_temp(id().with("wanted"), true));
}

pub fn show(ui: &mut Ui, viewer: &Viewer, width: f32, actions: &mut Actions) {
    if ui.data_mut(|data| data.remove_temp(id().with("wanted"))) == Some(true) {
        ui.memory_mut(|memory| memory.request_focus(id()));
    }
    // Asked first: a slow frame can bring the focus, the text and the Enter that ends both.
    let is_typing = ui.memory(|memory| memory.has_focus(id()));
    let mut text = viewer.library.filter.search.clone();
    let field = TextEdit::singleline(&mut text)
        .id(id())
        .hint_text("Search  /");
    if ui
        .add(field.margin(vec2(8.0, 6.0)).desired_width(width))
        .changed()
    {
        actions.push(Action::Search(text));
    }
    if is_typing && ui.input(|input| input.key_pressed(Key::Enter)) {
        actions.push(Action::MoveSelection(0));
        actions.push(Action::ShowGallery(false));
    }
}

pub fn count(viewer: &Viewer) -> String {
    let library = &viewer.library;
    let (found, total) = (
        library.matches.len(),
        counted(library.items().len(), "item"),
    );
    match (library.filter.search.trim(), library.filter.wants_movement) {
        ("", false) => total,
        (_, false) => format!("{found} of {total}"),
        (_, true) => match library.unsurveyed().count() {
            0 => format!("{found} of {total} move"),
            left => format!("{found} of {total} move, with {left} still to try"),
        },
    }
}
