//! The buttons that move time, and the clock.

use egui::{Align, Button, ComboBox, DragValue, Label, Layout, Ui, vec2};

use super::theme;
use super::widgets::{Actions, Icon, icon_button};
use crate::Repeat;
use crate::viewer::state::{Action, Change, Jump, Pace, Session, Viewer};

const WIDTH_FOR_ONE_ROW: f32 = 430.0;

pub fn show(ui: &mut Ui, viewer: &Viewer, session: &Session, actions: &mut Actions) {
    let has_one_row = ui.available_width() >= WIDTH_FOR_ONE_ROW;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let toggle = if viewer.is_playing() {
            Icon::Pause
        } else {
            Icon::Play
        };
        for (icon, action) in [
            (Icon::Start, Change::Restart.into()),
            (
                Icon::Frame { forwards: false },
                Action::Go(Jump::Frame { forwards: false }),
            ),
            (Icon::Tick { forwards: false }, Action::Go(Jump::Ticks(-1))),
            (toggle, Action::TogglePause),
            (Icon::Tick { forwards: true }, Action::Go(Jump::Ticks(1))),
            (
                Icon::Frame { forwards: true },
                Action::Go(Jump::Frame { forwards: true }),
            ),
        ] {
            actions.on_click(icon_button(ui, icon), action);
        }
        ui.add_space(8.0);
        actions.on_click(
            ui.selectable_label(viewer.transport.repeat == Repeat::Loop, "Loop"),
            Action::ToggleRepeat,
        );
        let pace = viewer.transport.pace;
        ComboBox::from_id_salt("speed")
            .width(60.0)
            .height(260.0)
            .selected_text(pace.to_string())
            .show_ui(ui, |ui| {
                for choice in Pace::all() {
                    actions.on_click(
                        ui.selectable_label(choice == pace, choice.to_string()),
                        Action::SetPace(choice),
                    );
                }
            });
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
    let mut tick = session.tick();
    ui.style_mut().drag_value_text_style = egui::TextStyle::Monospace;
    let field = DragValue::new(&mut tick)
        .prefix("tick ")
        .speed(0.25)
        .min_size(vec2(84.0, 24.0));
    let field = ui.add(field.update_while_editing(false));
    if field.changed() || field.gained_focus() {
        actions.push(Action::Go(Jump::ToTick(tick)));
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
