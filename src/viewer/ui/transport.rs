//! The playback buttons and the clock.

use egui::{Align, Button, ComboBox, Label, Layout, Ui};

use super::field::{Entry, NumberField};
use super::theme;
use super::widgets::{Actions, Icon, icon_button};
use crate::Repeat;
use crate::viewer::state::{Action, Change, Jump, Session, SpeedStep, Viewer};

const WIDTH_FOR_ONE_ROW: f32 = 430.0;

pub fn show(ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
    let has_one_row = ui.available_width() >= WIDTH_FOR_ONE_ROW;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let toggle = match viewer.is_playing() {
            true => (Icon::Pause, "Pause", Action::TogglePause),
            false => (Icon::Play, "Play", Action::TogglePause),
        };
        let step = |forwards, label| {
            (
                Icon::Step { forwards },
                label,
                Action::Go(Jump::Step { forwards }),
            )
        };
        let tick = |by: i64, label| {
            (
                Icon::Tick { forwards: by > 0 },
                label,
                Action::Go(Jump::Ticks(by)),
            )
        };
        for (icon, label, action) in [
            (Icon::Start, "Back to tick 0", Change::Restart.into()),
            step(false, "Previous step"),
            tick(-1, "Previous tick"),
            toggle,
            tick(1, "Next tick"),
            step(true, "Next step"),
        ] {
            actions.on_click(icon_button(ui, icon, label), action);
        }
        ui.add_space(8.0);
        actions.on_click(
            ui.selectable_label(viewer.transport.repeat == Repeat::Loop, "Loop"),
            Action::ToggleRepeat,
        );
        let speed = viewer.transport.speed;
        ComboBox::from_id_salt("speed")
            .width(60.0)
            .height(260.0)
            .selected_text(speed.to_string())
            .show_ui(ui, |ui| {
                for choice in SpeedStep::all() {
                    actions.on_click(
                        ui.selectable_label(choice == speed, choice.to_string()),
                        Action::SetSpeed(choice),
                    );
                }
            })
            .response
            .accessible_name("Speed");
        if has_one_row {
            show_rest(ui, session, actions);
        }
    });
    if !has_one_row {
        ui.horizontal(|ui| show_rest(ui, session, actions));
    }
}

fn show_rest(ui: &mut Ui, session: &Session, actions: &mut Actions) {
    if session.player.is_waiting() {
        actions.on_click(
            ui.add(Button::new("Release").stroke((1.0, theme::ACCENT))),
            Change::Release,
        );
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        show_clock(ui, session, actions)
    });
}

fn show_clock(ui: &mut Ui, session: &Session, actions: &mut Actions) {
    let field = NumberField {
        label: "Tick",
        prefix: "tick ",
        text: session.tick().to_string(),
        width: 84.0,
        is_edited: false,
    };
    match field.show(ui) {
        (_, Some(Entry::Typed(text))) => actions.push(Action::TypeTick(text)),
        (_, Some(Entry::Stepped(ticks))) => actions.push(Action::Go(Jump::Ticks(ticks.into()))),
        // Clicking or typing in the field pauses playback, but passing through it with Tab does
        // not.
        (field, None) if field.clicked() || field.changed() => {
            actions.push(Action::Go(Jump::Ticks(0)))
        }
        _ => {}
    }
    ui.add_space(6.0);
    let (rate, native) = (session.player.rate(), session.asset().rate());
    let text = if rate == native {
        rate.to_string()
    } else {
        format!("{rate}, native {native}")
    };
    let exact = format!(
        "The game's own rate is exactly {}/{} ticks a second",
        native.ticks(),
        native.seconds()
    );
    ui.add(Label::new(theme::note(text)).truncate())
        .on_hover_text(exact);
}
