//! The keys, in one table that drives them, their tooltips and the sheet under `?`.

use egui::{Context, Event, Id, Key, Modal, Modifiers, RichText, Ui};
use retrocel::export::Format;

use super::theme;
use crate::viewer::state::{Action, Change, Dialog, Jump, Output, Overlay};

#[derive(Clone, Copy)]
enum Trigger {
    /// Whichever key types it, on any layout.
    Typed(char),
    Pressed(Modifiers, Key),
}

#[derive(Clone, PartialEq)]
pub enum Command {
    Do(Action),
    Search,
    Help,
}

struct Binding(Trigger, &'static str, Command);

const fn typed(letter: char, what: &'static str, action: Action) -> Binding {
    Binding(Trigger::Typed(letter), what, Command::Do(action))
}

const fn pressed(key: Key, what: &'static str, action: Action) -> Binding {
    held(Modifiers::NONE, key, what, action)
}

const fn held(modifiers: Modifiers, key: Key, what: &'static str, action: Action) -> Binding {
    Binding(Trigger::Pressed(modifiers, key), what, Command::Do(action))
}

#[rustfmt::skip]
static GROUPS: [(&str, &[Binding]); 3] = [
    ("Time", &[
        typed(' ', "Play or pause", Action::TogglePause),
        pressed(Key::ArrowLeft, "Back a tick", Action::Go(Jump::Ticks(-1))),
        pressed(Key::ArrowRight, "On a tick", Action::Go(Jump::Ticks(1))),
        typed(',', "Back a frame", Action::Go(Jump::Frame { forwards: false })),
        typed('.', "On a frame", Action::Go(Jump::Frame { forwards: true })),
        pressed(Key::Home, "Back to tick 0", Action::Change(Change::Restart)),
        typed('l', "Loop, or play once", Action::ToggleRepeat),
        typed('<', "Slower", Action::Hasten(-1)),
        typed('>', "Faster", Action::Hasten(1)),
        typed('r', "Release a waiting loop", Action::Change(Change::Release)),
        typed('[', "Previous animation", Action::Change(Change::MoveAnimation(-1))),
        typed(']', "Next animation", Action::Change(Change::MoveAnimation(1))),
    ]),
    ("Stage", &[
        typed('+', "Zoom in", Action::Zoom { inwards: true, about: None }),
        typed('-', "Zoom out", Action::Zoom { inwards: false, about: None }),
        typed('f', "Fit", Action::Fit),
        typed('b', "Next backdrop", Action::NextBackdrop),
        typed('v', "Next colour variant", Action::Change(Change::NextVariant)),
        typed('m', "Mirror", Action::Change(Change::Mirror)),
        typed('c', "Turn a city", Action::Turn),
        typed('h', "Hitboxes", Action::Toggle(Overlay::Hitboxes)),
        typed('p', "Part outlines", Action::Toggle(Overlay::Parts)),
        typed('o', "Origin", Action::Toggle(Overlay::Origin)),
        typed('k', "Skeleton", Action::Toggle(Overlay::Skeleton)),
        typed('t', "Path ahead", Action::Toggle(Overlay::Path)),
    ]),
    ("Items and files", &[
        pressed(Key::ArrowUp, "Previous item", Action::MoveSelection(-1)),
        pressed(Key::ArrowDown, "Next item", Action::MoveSelection(1)),
        Binding(Trigger::Typed('/'), "Search", Command::Search),
        held(Modifiers::COMMAND, Key::O, "Open a file", Action::Ask(Dialog::File)),
        held(Modifiers::COMMAND, Key::D, "Open a folder", Action::Ask(Dialog::Folder)),
        pressed(Key::F5, "Reload", Action::Reload),
        held(Modifiers::COMMAND, Key::S, "Save a screenshot", Action::Save(Output::Screenshot)),
        held(Modifiers::COMMAND, Key::E, "Export an APNG", Action::Save(Output::Export(Format::Apng))),
        pressed(Key::Escape, "Dismiss a message", Action::Dismiss),
        Binding(Trigger::Typed('?'), "These keys", Command::Help),
        held(Modifiers::COMMAND, Key::Q, "Quit", Action::Quit),
    ]),
];

fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|(_, bindings)| *bindings)
}

impl Trigger {
    fn matches(self, event: &Event) -> bool {
        match (self, event) {
            // On many layouts `+` needs Shift, and `=` is the same key without it.
            (Self::Typed(letter), Event::Text(text)) => {
                text.to_lowercase().replace('=', "+").chars().eq([letter])
            }
            (
                Self::Pressed(held, wanted),
                Event::Key {
                    key,
                    pressed: true,
                    modifiers,
                    ..
                },
            ) => *key == wanted && modifiers.matches_exact(held),
            _ => false,
        }
    }

    fn name(self) -> String {
        let command = if cfg!(target_os = "macos") {
            "Cmd"
        } else {
            "Ctrl"
        };
        match self {
            Self::Typed(' ') => "Space".to_owned(),
            Self::Typed(letter) => letter.to_uppercase().to_string(),
            Self::Pressed(Modifiers::NONE, key) => key.name().to_owned(),
            Self::Pressed(_, key) => format!("{command}+{}", key.name()),
        }
    }

    /// While a field has the keyboard, it keeps all but the file keys, and the search also gives
    /// up those that move through the list.
    fn works_in(self, focus: Focus) -> bool {
        match (focus, self) {
            (Focus::Nowhere, _)
            | (Focus::Search, Self::Pressed(_, Key::ArrowUp | Key::ArrowDown)) => true,
            (_, Self::Pressed(held, _)) => held.command,
            (_, Self::Typed(_)) => false,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Focus {
    Nowhere,
    Search,
    Field,
}

/// Takes the keys that mean something out of `events`. Those after a search begins are its text.
pub fn take(events: &mut Vec<Event>, mut focus: Focus) -> Vec<Command> {
    let mut commands = Vec::new();
    events.retain(|event| {
        let binding = bindings()
            .find(|Binding(trigger, ..)| trigger.works_in(focus) && trigger.matches(event));
        let Some(Binding(_, _, command)) = binding else {
            return true;
        };
        if *command == Command::Search {
            focus = Focus::Search;
        }
        commands.push(command.clone());
        // Escape also closes menus and the sheet.
        *command == Command::Do(Action::Dismiss)
    });
    commands
}

/// What an action does and its key, if it has one.
pub fn hint(action: &Action) -> Option<String> {
    let Binding(trigger, what, _) =
        bindings().find(|binding| matches!(&binding.2, Command::Do(own) if own == action))?;
    Some(format!("{what}  ({})", trigger.name()))
}

pub fn show_sheet(context: &Context, is_open: &mut bool) {
    let frame = theme::panel(24, 18)
        .corner_radius(10)
        .stroke((1.0, theme::HOVERED));
    let sheet = Modal::new(Id::unique("keys")).frame(frame).show(context, |ui| {
        ui.set_width((context.content_rect().width() - 60.0).min(720.0));
        ui.spacing_mut().interact_size.y = 16.0;
        ui.heading("Keys");
        ui.columns(GROUPS.len(), |columns| {
            for (ui, (title, bindings)) in columns.iter_mut().zip(&GROUPS) {
                theme::section(ui, title);
                bindings.iter().for_each(|binding| show_binding(ui, binding));
            }
        });
        ui.add_space(6.0);
        ui.label(theme::note("Drag the stage to pan, scroll to zoom, and double-click to fit. Drop a file or folder to open it."));
    });
    *is_open &= !sheet.should_close();
}

fn show_binding(ui: &mut Ui, Binding(trigger, what, _): &Binding) {
    ui.horizontal(|ui| {
        ui.label(
            RichText::new(format!("{:<6}", trigger.name()))
                .monospace()
                .color(theme::ACCENT),
        );
        ui.label(*what);
    });
}
