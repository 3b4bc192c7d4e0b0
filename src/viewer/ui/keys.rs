//! The keys, in one table that drives them, their tooltips and the sheet under `?`.

use egui::{Event, Key, Modifiers};
use glam::Vec2;

use crate::export::Format;
use crate::viewer::state::{Action, Change, Dialog, Jump, Output, Overlay};

const PAN_PIXELS: f32 = 64.0;

#[derive(Clone, Copy)]
enum Trigger {
    /// Whichever key types it, on any layout.
    Typed(char),
    Pressed(Modifiers, Key),
}

/// The original shows for as long as this is down.
const ORIGINAL_KEY: Key = Key::D;

#[derive(Clone, PartialEq)]
pub enum Command {
    Do(Action),
    Search,
    Help,
    Warnings,
}

pub struct Binding(Trigger, &'static str, Command);

impl Binding {
    pub fn key(&self) -> String {
        self.0.name()
    }

    pub fn what(&self) -> &'static str {
        self.1
    }

    /// Whether it is one that a browser keeps for itself.
    pub fn needs_own_window(&self) -> bool {
        matches!(self.2, Command::Do(Action::Quit | Action::Reload))
    }
}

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
pub static GROUPS: [(&str, &[Binding]); 3] = [
    ("Time", &[
        typed(' ', "Play or pause", Action::TogglePause),
        pressed(Key::ArrowLeft, "Back a tick", Action::Go(Jump::Ticks(-1))),
        pressed(Key::ArrowRight, "On a tick", Action::Go(Jump::Ticks(1))),
        typed(',', "Back a frame", Action::Go(Jump::Frame { forwards: false })),
        typed('.', "On a frame", Action::Go(Jump::Frame { forwards: true })),
        pressed(Key::Home, "Back to tick 0", Action::Change(Change::Restart)),
        typed('l', "Loop, or play once", Action::ToggleRepeat),
        typed('<', "Slower", Action::ScaleSpeed(-1)),
        typed('>', "Faster", Action::ScaleSpeed(1)),
        typed('r', "Release a waiting loop", Action::Change(Change::Release)),
        typed('[', "Previous animation", Action::Change(Change::MoveAnimation(-1))),
        typed(']', "Next animation", Action::Change(Change::MoveAnimation(1))),
        pressed(Key::PageUp, "Previous stored frame", Action::Change(Change::MoveFrame(-1))),
        pressed(Key::PageDown, "Next stored frame", Action::Change(Change::MoveFrame(1))),
    ]),
    ("Stage", &[
        typed('+', "Zoom in", Action::Zoom { inwards: true, about: None }),
        typed('-', "Zoom out", Action::Zoom { inwards: false, about: None }),
        typed('f', "Fit", Action::Fit),
        typed('b', "Next backdrop", Action::NextBackdrop),
        typed('v', "Next colour variant", Action::Change(Change::NextVariant)),
        typed('m', "Mirror", Action::Change(Change::Mirror)),
        typed('n', "Fine: turned parts at full detail", Action::ToggleFine),
        typed('c', "Turn a city", Action::Turn),
        typed('h', "Hitboxes", Action::Toggle(Overlay::Hitboxes)),
        typed('p', "Part outlines", Action::Toggle(Overlay::Parts)),
        typed('o', "Origin", Action::Toggle(Overlay::Origin)),
        typed('k', "Skeleton", Action::Toggle(Overlay::Skeleton)),
        typed('t', "Path ahead", Action::Toggle(Overlay::Path)),
        typed('x', "Walk boxes", Action::Toggle(Overlay::WalkBoxes)),
        typed('a', "Alfred in the room", Action::ToggleAlfred),
        pressed(ORIGINAL_KEY, "Hold to see the original", Action::ShowOriginal(true)),
        typed('j', "Next square with a changed tile", Action::NextSquare),
    ]),
    ("Items and files", &[
        typed('g', "Gallery", Action::ToggleGallery),
        pressed(Key::ArrowUp, "Previous item", Action::MoveSelection(-1)),
        pressed(Key::ArrowDown, "Next item", Action::MoveSelection(1)),
        Binding(Trigger::Typed('/'), "Search", Command::Search),
        held(Modifiers::COMMAND, Key::O, "Open a file", Action::Ask(Dialog::File)),
        held(Modifiers::COMMAND, Key::D, "Open a folder", Action::Ask(Dialog::Folder)),
        pressed(Key::F5, "Reload", Action::Reload),
        held(Modifiers::COMMAND, Key::S, "Save a screenshot", Action::Save(Output::Screenshot)),
        held(Modifiers::COMMAND, Key::E, "Export an APNG", Action::Save(Output::Export(Format::Apng))),
        typed('s', "Copy what shows this again", Action::Share),
        held(Modifiers::COMMAND, Key::Z, "Undo", Action::Undo),
        held(Modifiers::COMMAND, Key::Y, "Redo", Action::Redo),
        typed('u', "Use the art beside a sprite", Action::TakeNamesakes),
        typed('i', "Only what changed", Action::ToggleChanges),
        Binding(Trigger::Typed('w'), "The game's warnings", Command::Warnings),
        pressed(Key::Escape, "Dismiss a message", Action::Dismiss),
        Binding(Trigger::Typed('?'), "These keys", Command::Help),
        held(Modifiers::COMMAND, Key::Q, "Quit", Action::Quit),
    ]),
];

#[rustfmt::skip]
pub static GALLERY: &[Binding] = &[
    pressed(Key::Enter, "Open the item", Action::OpenMatch),
    typed('+', "Larger pictures", Action::Enlarge(1)),
    typed('-', "Smaller pictures", Action::Enlarge(-1)),
    typed('m', "Only what moves", Action::ToggleMovement),
];

/// These have one line on the sheet together, or none.
#[rustfmt::skip]
static STAGE_MOVES: &[Binding] = &[
    held(Modifiers::SHIFT, Key::ArrowLeft, "Pan left", Action::Pan(Vec2::new(PAN_PIXELS, 0.0))),
    held(Modifiers::SHIFT, Key::ArrowRight, "Pan right", Action::Pan(Vec2::new(-PAN_PIXELS, 0.0))),
    held(Modifiers::SHIFT, Key::ArrowUp, "Pan up", Action::Pan(Vec2::new(0.0, PAN_PIXELS))),
    held(Modifiers::SHIFT, Key::ArrowDown, "Pan down", Action::Pan(Vec2::new(0.0, -PAN_PIXELS))),
    held(Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::Z, "Redo", Action::Redo),
];

/// These need no line on the sheet.
#[rustfmt::skip]
static GALLERY_MOVES: &[Binding] = &[
    pressed(Key::ArrowLeft, "Previous item", Action::MoveSelection(-1)),
    pressed(Key::ArrowRight, "Next item", Action::MoveSelection(1)),
    pressed(Key::ArrowUp, "Up a line", Action::MoveDown(-1)),
    pressed(Key::ArrowDown, "Down a line", Action::MoveDown(1)),
    pressed(Key::PageUp, "Up five lines", Action::MoveDown(-5)),
    pressed(Key::PageDown, "Down five lines", Action::MoveDown(5)),
];

/// In the gallery its own keys come first, and of those for the stage only the pause is left.
fn bindings(in_gallery: bool) -> impl Iterator<Item = &'static Binding> {
    let [(_, time), (_, stage), (_, anywhere)] = GROUPS;
    let groups = match in_gallery {
        true => [GALLERY, GALLERY_MOVES, &time[..1], anywhere],
        false => [time, stage, anywhere, STAGE_MOVES],
    };
    groups.into_iter().flatten()
}

/// On a layout without Latin letters, what the same key types on the American one.
fn latin_twin(before: Option<&Event>, event: &Event) -> Option<Event> {
    let (
        Some(Event::Key {
            physical_key: Some(place),
            modifiers,
            ..
        }),
        Event::Text(text),
    ) = (before, event)
    else {
        return None;
    };
    let twin = match (place.symbol_or_name(), modifiers.shift) {
        (",", true) => "<",
        (".", true) => ">",
        (symbol, _) => symbol,
    };
    text.starts_with(|letter: char| letter.is_alphabetic() && !letter.is_ascii())
        .then(|| Event::Text(twin.to_owned()))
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
            Self::Pressed(_, Key::PageUp) => "PgUp".to_owned(),
            Self::Pressed(_, Key::PageDown) => "PgDn".to_owned(),
            Self::Pressed(Modifiers::NONE, key) => key.name().to_owned(),
            Self::Pressed(_, key) => format!("{command}+{}", key.name()),
        }
    }

    /// While a field has the keyboard, it keeps all but the file keys, and the search also gives
    /// up those that move through the list. Any other control keeps Space and the keys that move.
    fn works_in(self, focus: Focus) -> bool {
        match (focus, self) {
            (Focus::Nowhere, _)
            | (Focus::Search, Self::Pressed(_, Key::ArrowUp | Key::ArrowDown)) => true,
            (Focus::Search, Self::Pressed(_, Key::Z | Key::Y)) => false,
            (Focus::Control, Self::Pressed(_, ORIGINAL_KEY)) => true,
            (_, Self::Pressed(held, key)) => held.command || key == Key::F5,
            (Focus::Control, Self::Typed(letter)) => letter != ' ',
            (_, Self::Typed(_)) => false,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Focus {
    Nowhere,
    Search,
    Field,
    Control,
}

/// Takes the keys that mean something out of `events`. Those after a search begins are its text.
pub fn take(events: &mut Vec<Event>, mut focus: Focus, mut in_gallery: bool) -> Vec<Command> {
    let (mut commands, mut before) = (Vec::new(), None);
    events.retain(|event| {
        if let (Event::Paste(text), Focus::Nowhere | Focus::Control) = (event, focus) {
            commands.push(Command::Do(Action::Paste(text.clone())));
            return false;
        }
        // A key that goes up in another window is never heard of.
        if let Event::WindowFocused(false)
        | Event::Key {
            key: ORIGINAL_KEY,
            pressed: false,
            ..
        } = event
        {
            commands.push(Command::Do(Action::ShowOriginal(false)));
        }
        let twin = latin_twin(before.replace(event.clone()).as_ref(), event);
        let binding = bindings(in_gallery).find(|Binding(trigger, ..)| {
            trigger.works_in(focus) && trigger.matches(twin.as_ref().unwrap_or(event))
        });
        let Some(Binding(_, _, command)) = binding else {
            return true;
        };
        match command {
            Command::Search => focus = Focus::Search,
            Command::Do(Action::ToggleGallery | Action::OpenMatch) => in_gallery ^= true,
            _ => {}
        }
        commands.push(command.clone());
        // Escape also closes menus and the sheet.
        *command == Command::Do(Action::Dismiss)
    });
    commands
}

/// What an action does and its key, if it has one.
pub fn hint(action: &Action) -> Option<String> {
    let Binding(trigger, what, _) = bindings(false)
        .chain(GALLERY)
        .find(|binding| matches!(&binding.2, Command::Do(own) if own == action))?;
    Some(format!("{what}  ({})", trigger.name()))
}
