//! The movement lab. Its controls show a sprite's fields at tick 0, which is what an edit changes.

mod depth;
mod word;

use egui::{Button, Grid, Label, RichText, Ui, vec2};

use super::field::{Entry, NumberField};
use super::theme;
use super::widgets::Actions;
use crate::viewer::state::{Action, Change, Output, Session, Viewer};
use crate::{ActorIndex, Field, MovementWord, SpriteRecord};

#[derive(Default)]
pub struct Lab {
    /// The item and sprite for which a sequence was chosen, and that sequence. Its movement word is
    /// the one shown.
    chosen: Option<((String, ActorIndex), u8)>,
}

/// The followed sprite, as the controls that edit it need it.
struct Sprite<'a> {
    session: &'a Session,
    start: SpriteRecord,
}

impl Lab {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
        let Some(start) = session.start_record() else {
            return;
        };
        let (sprite, key) = (
            Sprite { session, start },
            (session.item().to_owned(), session.focus),
        );
        let count = sprite.value(Field::Sequences) as u8;
        let edited =
            (0..count).find(|&it| session.is_edited(session.focus, Some(Field::Movement(it))));
        self.chosen.take_if(|(known, _)| *known != key);
        let (_, chosen) = (self.chosen)
            .get_or_insert((key, edited.unwrap_or(sprite.value(Field::Sequence) as u8)));
        *chosen = (*chosen).min(count.saturating_sub(1));

        ui.spacing_mut().item_spacing = vec2(4.0, 5.0);
        if session.player.actors().len() > 1 {
            show_sprites(ui, session, actions);
        }
        sprite.show_place(ui, actions);
        if viewer.reads("passers-by") {
            show_passers_by(ui, viewer, actions);
        }
        sprite.show_sequences(ui, chosen, actions);
        theme::section(ui, &format!("Movement word of sequence {chosen}"));
        word::show(ui, session, start, *chosen, actions);
        theme::section(ui, "Depth ahead");
        depth::show(ui, &session.forecast());
        ui.add_space(4.0);
        show_results(ui, viewer, session, actions);
    }
}

fn show_passers_by(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    let mut is_on = viewer.options().text("passers-by").is_some();
    let switch = ui.checkbox(&mut is_on, "Passers-by");
    let switch = switch.on_hover_text("Let the game's clock wake this room's passer-by");
    actions.on_click(switch, Action::PassersBy(is_on));
}

fn show_sprites(ui: &mut Ui, session: &Session, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        ui.add_sized([44.0, 24.0], Label::new("Sprite"));
        let sprites = session
            .player
            .actors()
            .filter(|actor| actor.record.is_some());
        for (position, actor) in (0..).map(ActorIndex).zip(sprites) {
            let (number, hint) = match RichText::new(position.to_string()) {
                number if actor.visible => (number, "Or click it on the stage"),
                number => (number.weak().strikethrough(), "Hidden"),
            };
            let button = Button::new(number).selected(position == session.focus);
            let button = ui.add(button.min_size(vec2(30.0, 24.0)));
            let is_edited = session.is_edited(position, None);
            if is_edited {
                (ui.painter()).circle_filled(
                    button.rect.right_top() + vec2(-5.0, 5.0),
                    2.5,
                    theme::ACCENT,
                );
            }
            let label = format!(
                "Sprite {position}{}",
                if is_edited { ", edited" } else { "" }
            );
            actions.on_click(
                button.accessible_name(label).on_hover_text(hint),
                Change::Focus(position),
            );
        }
    });
}

impl Sprite<'_> {
    fn value(&self, field: Field) -> i32 {
        self.start.get(field).unwrap_or(0)
    }

    fn show_place(&self, ui: &mut Ui, actions: &mut Actions) {
        ui.horizontal(|ui| {
            ui.add_sized([44.0, 24.0], Label::new("Start"))
                .on_hover_text("Where it is at tick 0");
            for field in [Field::X, Field::Y, Field::Z] {
                self.show_field(
                    ui,
                    field,
                    (&format!("Starting {field}"), &format!("{field} "), 64.0),
                    actions,
                );
            }
        });
        ui.horizontal(|ui| {
            ui.add_sized([44.0, 24.0], Label::new(theme::note("Now")));
            match self.session.actor().filter(|actor| actor.visible) {
                Some(actor) => {
                    let [x, y, z] = actor.position.to_array();
                    ui.label(theme::note(format!("x {x}   y {y}   z {z}")));
                }
                None => {
                    let name = if self.session.starts_visible() {
                        "Gone: restart"
                    } else {
                        "Hidden: wake it"
                    };
                    let button = Button::new(RichText::new(name).color(theme::WELL));
                    actions.on_click(ui.add(button.fill(theme::ACCENT)), Change::Wake);
                }
            }
        });
    }

    fn show_sequences(&self, ui: &mut Ui, chosen: &mut u8, actions: &mut Actions) {
        let grid = Grid::new("sequences")
            .spacing([4.0, 3.0])
            .min_row_height(16.0);
        grid.show(ui, |ui| {
            for (title, hint) in [
                ("Sequence", "The dot marks the one that is playing"),
                ("Word", "How it moves on every tick"),
                ("Frames", "Frames in one pass"),
                (
                    "Loops",
                    "Passes before the next sequence: 255 is endless, and 0 acts as 256",
                ),
                ("Delay", "Ticks for each frame: 0 acts as 256"),
            ] {
                ui.label(theme::note(title)).on_hover_text(hint);
            }
            ui.end_row();
            for sequence in 0..self.value(Field::Sequences) as u8 {
                self.show_sequence(ui, sequence, chosen, actions);
                ui.end_row();
            }
        });
    }

    fn show_sequence(&self, ui: &mut Ui, sequence: u8, chosen: &mut u8, actions: &mut Actions) {
        let button = Button::new(sequence.to_string()).selected(*chosen == sequence);
        let button = ui.add(button.min_size(vec2(60.0, 24.0)));
        let (color, dot) = (
            theme::sequence_color(sequence.into()),
            button.rect.right_center() - vec2(13.0, 0.0),
        );
        match self.session.record().and_then(|it| it.get(Field::Sequence)) == Some(sequence.into())
        {
            true => ui.painter().circle_filled(dot, 5.0, color),
            false => ui.painter().circle_stroke(dot, 3.5, (1.0, color)),
        };
        if button
            .accessible_name(format!("Sequence {sequence}"))
            .clicked()
        {
            *chosen = sequence;
        }
        for (field, name, width) in [
            (Field::Movement(sequence), "Word", 68.0),
            (Field::Frames(sequence), "Frames", 48.0),
            (Field::Loops(sequence), "Loops", 48.0),
            (Field::Delay(sequence), "Delay", 48.0),
        ] {
            let label = format!("{name} of sequence {sequence}");
            if self.show_field(ui, field, (&label, "", width), actions) && name == "Word" {
                *chosen = sequence;
            }
        }
    }

    /// Shows the control for one field. Returns whether it was clicked or changed.
    fn show_field(
        &self,
        ui: &mut Ui,
        field: Field,
        (label, prefix, width): (&str, &str, f32),
        actions: &mut Actions,
    ) -> bool {
        let (value, is_edited) = (
            self.value(field),
            self.session.is_edited(self.session.focus, Some(field)),
        );
        let text = match field {
            Field::Movement(_) => MovementWord(value as u16).to_string(),
            _ => value.to_string(),
        };
        let (response, entry) = NumberField {
            label,
            prefix,
            text,
            width,
            is_edited,
        }
        .show(ui);
        let (range, is_used) = (field.range(), response.clicked() || entry.is_some());
        match entry {
            Some(Entry::Typed(text)) => actions.push(Action::TypeField(field, text)),
            Some(Entry::Stepped(steps)) => {
                actions.push(Change::Edit(
                    field,
                    (value + steps).clamp(*range.start(), *range.end()),
                ));
            }
            None => {}
        }
        is_used
    }
}

fn show_results(ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
    ui.horizontal_wrapped(|ui| {
        for (action, name, hint) in [
            (
                Action::Save(Output::Patch),
                "Save patch",
                "An IPS patch of these edits, to apply to ALFRED.1",
            ),
            (
                Action::Save(Output::PatchedFile),
                "Save patched file",
                "Rename it ALFRED.1, in a copy of the game's folder",
            ),
            (
                Change::ClearEdits.into(),
                "Clear edits",
                "Go back to the stored fields",
            ),
        ] {
            let button = ui.add_enabled(!session.setup.edits.is_empty(), Button::new(name));
            actions.on_click(
                button
                    .on_hover_text(hint)
                    .on_disabled_hover_text("Edit a field first"),
                action,
            );
        }
    });
    let text = viewer
        .host
        .share_text(&viewer.as_stable_launch(), &viewer.opened.game)
        .text;
    ui.add(Label::new(RichText::new(text).monospace().size(11.0).weak()).wrap());
}
