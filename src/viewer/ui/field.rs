//! A number field that can be typed into, stepped with the arrow keys, or dragged with a mouse.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{
    Align2, EventFilter, FontId, Id, Key, Modifiers, Response, Role, Sense, StrokeKind, TextEdit,
    Ui, WidgetInfo, vec2,
};

use super::theme;
use super::widgets::is_touch;

const HEIGHT: f32 = 24.0;
const POINTS_PER_STEP: f32 = 4.0;

pub struct NumberField<'a> {
    /// The field's label for screen readers.
    pub label: &'a str,
    pub prefix: &'a str,
    pub text: String,
    pub width: f32,
    pub is_edited: bool,
}

pub enum Entry {
    /// The user has left the field, or pressed Enter, with this text in it.
    Typed(String),
    Stepped(i32),
}

#[derive(Clone)]
struct Draft {
    text: String,
    /// The field's value when the draft began.
    original: String,
    /// Whether the field was reached with Tab, in which case Enter must not drop the focus.
    keeps_focus: bool,
}

impl NumberField<'_> {
    pub fn show(self, ui: &mut Ui) -> (Response, Option<Entry>) {
        let id = ui.scope_id().with(self.label);
        let draft = ui
            .data_mut(|data| data.remove_temp::<Option<Draft>>(id))
            .flatten();
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        match draft {
            Some(draft) if has_focus => self.show_typing(ui, id, draft),
            // Another widget took the focus before this field could notice losing it.
            Some(draft) => {
                let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
                let entry = (draft.text != draft.original && !is_cancelled)
                    .then_some(Entry::Typed(draft.text));
                (self.show_resting(ui, id).0, entry)
            }
            None => self.show_resting(ui, id),
        }
    }

    fn start_draft(&self, ui: &Ui, id: Id, keeps_focus: bool) -> Draft {
        let mut state = TextEditState::default();
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(self.text.chars().count()));
        state.cursor.set_char_range(Some(all));
        state.store(ui.ctx(), id);
        Draft {
            text: self.text.clone(),
            original: self.text.clone(),
            keeps_focus,
        }
    }

    fn show_typing(self, ui: &mut Ui, id: Id, mut draft: Draft) -> (Response, Option<Entry>) {
        if draft.original != self.text && draft.text == draft.original {
            draft = self.start_draft(ui, id, draft.keeps_focus);
        }
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter].map(|key| {
            ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as i32
        });
        let field = TextEdit::singleline(&mut draft.text)
            .id(id)
            .font(FontId::proportional(14.0));
        let field = field.align(Align2::CENTER_CENTER);
        let response = ui
            .add_sized([self.width, HEIGHT], field)
            .accessible_name(self.label);
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
        if enter > 0 && !draft.keeps_focus {
            response.surrender_focus();
        }
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        let entry = match draft.text != draft.original {
            true => (enter > 0 || !has_focus).then(|| Entry::Typed(draft.text.clone())),
            false => (up != down).then_some(Entry::Stepped(up - down)),
        };
        if has_focus {
            let draft = match entry {
                Some(_) => self.start_draft(ui, id, draft.keeps_focus),
                None => draft,
            };
            ui.data_mut(|data| data.insert_temp(id, Some(draft)));
        }
        (response, entry)
    }

    fn show_resting(&self, ui: &mut Ui, id: Id) -> (Response, Option<Entry>) {
        let (_, rect) = ui.allocate_space(vec2(self.width, HEIGHT));
        // On a touch screen, a drag that starts on the field must scroll.
        let sense = if is_touch(ui) {
            Sense::click()
        } else {
            Sense::click_and_drag()
        };
        let response = ui.interact(rect, id, sense);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text.clone()),
            ..WidgetInfo::labeled(Role::TextInput, true, self.label)
        });
        let (fill, text_color) = match (self.is_edited, response.hovered()) {
            (true, _) => (theme::CHOSEN, theme::ACCENT),
            (_, true) => (theme::HOVERED, theme::TEXT),
            _ => (theme::RAISED, theme::TEXT),
        };
        let (painter, text) = (ui.painter(), format!("{}{}", self.prefix, self.text));
        painter.rect(rect, theme::RADIUS, fill, (0.0, fill), StrokeKind::Inside);
        painter.text(
            rect.center(),
            Align2::CENTER_CENTER,
            text,
            FontId::proportional(14.0),
            text_color,
        );

        if response.clicked() || ui.memory(|memory| memory.has_focus(id)) {
            let draft = self.start_draft(ui, id, !response.clicked());
            response.request_focus();
            ui.data_mut(|data| data.insert_temp(id, Some(draft)));
            ui.ctx().request_repaint();
        }
        let dragged = response.total_drag_delta().map_or(0.0, |delta| delta.x);
        let [before, after] =
            [dragged - response.drag_delta().x, dragged].map(|it| (it / POINTS_PER_STEP) as i32);
        let entry =
            (response.dragged() && before != after).then_some(Entry::Stepped(after - before));
        (response, entry)
    }
}
