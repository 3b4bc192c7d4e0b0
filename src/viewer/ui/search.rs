//! The search field and its count, which the list and the gallery share.

use egui::{Context, Id, Key, TextEdit, Ui, vec2};

use super::widgets::Actions;
use crate::text::counted;
use crate::viewer::state::{Action, Viewer};

pub fn id() -> Id {
    Id::unique("search")
}

/// Gives the search field the keyboard focus when it is next shown.
pub fn begin(context: &Context) {
    context.data_mut(|data| data.insert_temp(id().with("wanted"), true));
}

pub fn show(ui: &mut Ui, viewer: &Viewer, width: f32, actions: &mut Actions) {
    if ui.data_mut(|data| data.remove_temp(id().with("wanted"))) == Some(true) {
        ui.memory_mut(|memory| memory.request_focus(id()));
    }
    // Check this first, because one slow display frame can bring the focus, the text and the Enter
    // that ends the typing.
    let is_typing = ui.memory(|memory| memory.has_focus(id()));
    let mut text = viewer.opened.filter.search.clone();
    let field = TextEdit::singleline(&mut text)
        .id(id())
        .hint_text("Search  /");
    if ui
        .add(field.margin(vec2(8.0, 6.0)).desired_width(width))
        .accessible_name("Search")
        .changed()
    {
        actions.push(Action::Search(text));
    }
    if is_typing && ui.input(|input| input.key_pressed(Key::Enter)) {
        actions.push(Action::OpenMatch);
    }
}

pub fn show_filter(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    let mut wants_movement = viewer.opened.filter.wants_movement;
    actions.on_click(
        ui.checkbox(&mut wants_movement, "Only what moves"),
        Action::ToggleMovement,
    );
}

pub fn count(viewer: &Viewer) -> String {
    let opened = &viewer.opened;
    let (found, total) = (opened.matches.len(), counted(opened.items().len(), "item"));
    match (opened.filter.search.trim(), opened.filter.wants_movement) {
        (_, false) if opened.filter.wants_changes => match opened.uncompared().len() {
            0 => format!("{found} of {total}"),
            left => format!("{found}, with {left} still to compare"),
        },
        ("", false) => total,
        (_, false) => format!("{found} of {total}"),
        (_, true) => match opened.unchecked_for_movement().count() {
            0 => format!("{found} of {total} move"),
            left => format!("{found} of {total} move, with {left} still to try"),
        },
    }
}
