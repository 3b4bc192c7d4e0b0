//! The movement lab. Every control reads the live record and answers with an edit, so all stay in step.

mod depth;
mod word;

use egui::{Button, DragValue, Grid, Label, RichText, ScrollArea, Ui, vec2};

use super::theme;
use super::widgets::{Actions, held_while_typing};
use crate::viewer::host::Recipe;
use crate::viewer::state::{Action, Change, Output, Session, Viewer};
use crate::{ActorIndex, Field, SpriteRecord};

#[derive(Default)]
pub struct Lab {
    /// The sequence whose word is laid out, and the item and sprite that it was chosen for.
    chosen: Option<((String, ActorIndex), u8)>,
}

impl Lab {
    pub fn show(&mut self, ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
        let Some(record) = session.record() else {
            return;
        };
        let value = |field| record.get(field).unwrap_or(0) as u8;
        let sprite = (session.item.clone(), session.focus);
        self.chosen.take_if(|(known, _)| *known != sprite);
        let (_, chosen) = self.chosen.get_or_insert((sprite, value(Field::Sequence)));
        *chosen = (*chosen).min(value(Field::Sequences).saturating_sub(1));

        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(4.0, 5.0);
            if session.player.actors().len() > 1 {
                show_sprites(ui, session, actions);
            }
            show_place(ui, session, record, actions);
            show_passers_by(ui, viewer, actions);
            ui.add_space(4.0);
            show_sequences(ui, record, chosen, actions);
            theme::section(ui, &format!("Movement word of sequence {chosen}"));
            word::show(ui, session, record, *chosen, actions);
            theme::section(ui, "Depth ahead");
            depth::show(ui, &session.forecast());
            ui.add_space(4.0);
            show_command(ui, viewer, session, actions);
        });
    }
}

fn show_passers_by(ui: &mut Ui, viewer: &Viewer, actions: &mut Actions) {
    let mut is_on = viewer.options().text("passers-by").is_some();
    let switch = ui.add_enabled(
        viewer.reads("passers-by"),
        egui::Checkbox::new(&mut is_on, "Passers-by"),
    );
    let switch = switch
        .on_hover_text("Let the game's clock wake this room's passer-by")
        .on_disabled_hover_text(
            "The game's clock is known to wake a sprite only in rooms 1, 2, 3, 8, 14 and 21",
        );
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
            let number = RichText::new(position.to_string());
            let number = if actor.visible {
                number
            } else {
                number.weak().strikethrough()
            };
            let button = ui.add(
                Button::new(number)
                    .selected(position == session.focus)
                    .min_size(vec2(30.0, 24.0)),
            );
            let hint = if actor.visible {
                "Or click it on the stage"
            } else {
                "Hidden"
            };
            actions.on_click(button.on_hover_text(hint), Change::Focus(position));
        }
    });
}

fn show_place(ui: &mut Ui, session: &Session, record: SpriteRecord, actions: &mut Actions) {
    ui.horizontal(|ui| {
        for (field, name) in [(Field::X, "x "), (Field::Y, "y "), (Field::Z, "z ")] {
            number(ui, record, field, actions, |value| {
                value.prefix(name).min_size(vec2(64.0, 24.0))
            });
        }
        if session.actor().is_some_and(|actor| !actor.visible) {
            let name = if session.starts_visible() {
                "Gone: restart"
            } else {
                "Hidden: wake it"
            };
            let button = Button::new(RichText::new(name).color(theme::WELL)).fill(theme::ACCENT);
            actions.on_click(ui.add(button), Change::Wake);
        }
    });
}

fn show_sequences(ui: &mut Ui, record: SpriteRecord, chosen: &mut u8, actions: &mut Actions) {
    Grid::new("sequences")
        .spacing([4.0, 3.0])
        .min_row_height(16.0)
        .show(ui, |ui| {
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
            for sequence in 0..record.get(Field::Sequences).unwrap_or(0) as u8 {
                let button = ui.add(
                    Button::new(sequence.to_string())
                        .selected(*chosen == sequence)
                        .min_size(vec2(60.0, 24.0)),
                );
                let (color, dot) = (
                    theme::sequence_color(sequence.into()),
                    button.rect.right_center() - vec2(13.0, 0.0),
                );
                match record.get(Field::Sequence) == Some(sequence.into()) {
                    true => ui.painter().circle_filled(dot, 5.0, color),
                    false => ui.painter().circle_stroke(dot, 3.5, (1.0, color)),
                };
                let word = number(ui, record, Field::Movement(sequence), actions, word::as_hex);
                if button.clicked() || word.has_focus() || word.dragged() {
                    *chosen = sequence;
                }
                for field in [
                    Field::Frames(sequence),
                    Field::Loops(sequence),
                    Field::Delay(sequence),
                ] {
                    number(ui, record, field, actions, |value| {
                        value.min_size(vec2(48.0, 24.0))
                    });
                }
                ui.end_row();
            }
        });
}

/// A field that can be dragged or typed into.
fn number(
    ui: &mut Ui,
    record: SpriteRecord,
    field: Field,
    actions: &mut Actions,
    dress: impl for<'a> FnOnce(DragValue<'a>) -> DragValue<'a>,
) -> egui::Response {
    let mut value = held_while_typing(ui, record.get(field).unwrap_or(0));
    let response = ui.add(dress(
        DragValue::new(&mut value)
            .range(field.range())
            .speed(0.25)
            .update_while_editing(false),
    ));
    if response.changed() {
        actions.push(Change::Edit(field, value));
    }
    response
}

fn show_command(ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
    let Recipe {
        kind,
        promise,
        text,
    } = viewer
        .host
        .recipe(&viewer.as_launch(), &viewer.library.game);
    ui.horizontal(|ui| {
        if ui
            .button(format!("Copy {kind}"))
            .on_hover_text(promise)
            .clicked()
        {
            ui.ctx().copy_text(text.clone());
            actions.push(Action::Tell("Copied"));
        }
        actions.on_click(
            ui.add_enabled(
                !session.setup.edits.is_empty(),
                Button::new("Undo all edits"),
            ),
            Change::UndoEdits,
        );
    });
    show_patch(ui, session, actions);
    ui.add(Label::new(RichText::new(text).monospace().size(11.0).weak()).selectable(true));
}

fn show_patch(ui: &mut Ui, session: &Session, actions: &mut Actions) {
    ui.horizontal(|ui| {
        for (output, name, hint) in [
            (
                Output::Patch,
                "Save patch",
                "An IPS patch of these edits, to apply to ALFRED.1",
            ),
            (
                Output::PatchedFile,
                "Save patched file",
                "Rename it ALFRED.1, in a copy of the game's folder",
            ),
        ] {
            let button = ui.add_enabled(!session.setup.edits.is_empty(), Button::new(name));
            let button = button
                .on_hover_text(hint)
                .on_disabled_hover_text("Edit a field first");
            actions.on_click(button, Action::Save(output));
        }
    });
}
