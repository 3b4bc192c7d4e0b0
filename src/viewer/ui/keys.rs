//! The key bindings. One table drives the keys, their tooltips and the list that `?` opens.

use egui::{Event, Key, Modifiers};
use glam::Vec2;

use crate::export::Format;
use crate::viewer::state::{Action, Change, Dialog, Jump, Output, Overlay};

const PAN_PIXELS: f32 = 64.0;

#[derive(Clone, Copy)]
enum Trigger {
    /// The key that types this character, on any keyboard layout.
    Typed(char),
    Pressed(Modifiers, Key),
}

/// The stage shows the original for as long as this key is held.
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

    /// Returns whether a browser keeps this key for itself.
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
        pressed(Key::ArrowLeft, "Previous tick", Action::Go(Jump::Ticks(-1))),
        pressed(Key::ArrowRight, "Next tick", Action::Go(Jump::Ticks(1))),
        typed(',', "Previous step", Action::Go(Jump::Step { forwards: false })),
        typed('.', "Next step", Action::Go(Jump::Step { forwards: true })),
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
        typed('c', "Turn a city", Action::RotateCity),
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
        held(Modifiers::COMMAND, Key::O, "Open a file", Action::OpenDialog(Dialog::File)),
        held(Modifiers::COMMAND, Key::D, "Open a folder", Action::OpenDialog(Dialog::Folder)),
        pressed(Key::F5, "Reload", Action::Reload),
        held(Modifiers::COMMAND, Key::S, "Save a screenshot", Action::Save(Output::Screenshot)),
        held(Modifiers::COMMAND, Key::E, "Export an APNG", Action::Save(Output::Export(Format::Apng))),
        typed('s', "Copy what shows this again", Action::Share),
        held(Modifiers::COMMAND, Key::Z, "Undo", Action::Undo),
        held(Modifiers::COMMAND, Key::Y, "Redo", Action::Redo),
        typed('u', "Use the art beside a sprite", Action::UseMatchingFiles),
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

/// Stage bindings that have no line of their own in the list of keys.
#[rustfmt::skip]
static STAGE_MOVES: &[Binding] = &[
    held(Modifiers::SHIFT, Key::ArrowLeft, "Pan left", Action::Pan(Vec2::new(PAN_PIXELS, 0.0))),
    held(Modifiers::SHIFT, Key::ArrowRight, "Pan right", Action::Pan(Vec2::new(-PAN_PIXELS, 0.0))),
    held(Modifiers::SHIFT, Key::ArrowUp, "Pan up", Action::Pan(Vec2::new(0.0, PAN_PIXELS))),
    held(Modifiers::SHIFT, Key::ArrowDown, "Pan down", Action::Pan(Vec2::new(0.0, -PAN_PIXELS))),
    held(Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::Z, "Redo", Action::Redo),
];

/// Gallery bindings that need no line in the list of keys.
#[rustfmt::skip]
static GALLERY_MOVES: &[Binding] = &[
    pressed(Key::ArrowLeft, "Previous item", Action::MoveSelection(-1)),
    pressed(Key::ArrowRight, "Next item", Action::MoveSelection(1)),
    pressed(Key::ArrowUp, "Up a line", Action::MoveDown(-1)),
    pressed(Key::ArrowDown, "Down a line", Action::MoveDown(1)),
    pressed(Key::PageUp, "Up five lines", Action::MoveDown(-5)),
    pressed(Key::PageDown, "Down five lines", Action::MoveDown(5)),
];

/// Returns the active bindings in order of priority. In the gallery its own keys come first, and
/// pause is the only key of the stage that works.
fn bindings(in_gallery: bool) -> impl Iterator<Item = &'static Binding> {
    let [(_, time), (_, stage), (_, anywhere)] = GROUPS;
    let groups = match in_gallery {
        true => [GALLERY, GALLERY_MOVES, &time[..1], anywhere],
        false => [time, stage, anywhere, STAGE_MOVES],
    };
    groups.into_iter().flatten()
}

/// Translates a non-Latin letter into the text that the same physical key types on the US layout.
fn latin_equivalent(before: Option<&Event>, event: &Event) -> Option<Event> {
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
    let equivalent = match (place.symbol_or_name(), modifiers.shift) {
        (",", true) => "<",
        (".", true) => ">",
        (symbol, _) => symbol,
    };
    text.starts_with(|letter: char| letter.is_alphabetic() && !letter.is_ascii())
        .then(|| Event::Text(equivalent.to_owned()))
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

    /// Returns whether the key acts as a shortcut under this focus. A field keeps every key except
    /// the file keys, and the search field also gives up the keys that move through the list. Any
    /// other control keeps Space and the navigation keys.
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

/// Removes the bound keys from `events`, and returns their commands. Keys after the one that begins
/// a search are left as its text.
pub fn take(events: &mut Vec<Event>, mut focus: Focus, mut in_gallery: bool) -> Vec<Command> {
    let (mut commands, mut before) = (Vec::new(), None);
    events.retain(|event| {
        if let (Event::Paste(text), Focus::Nowhere | Focus::Control) = (event, focus) {
            commands.push(Command::Do(Action::Paste(text.clone())));
            return false;
        }
        // A key that is released in another window sends no event here.
        if let Event::WindowFocused(false)
        | Event::Key {
            key: ORIGINAL_KEY,
            pressed: false,
            ..
        } = event
        {
            commands.push(Command::Do(Action::ShowOriginal(false)));
        }
        let equivalent = latin_equivalent(before.replace(event.clone()).as_ref(), event);
        let binding = bindings(in_gallery).find(|Binding(trigger, ..)| {
            trigger.works_in(focus) && trigger.matches(equivalent.as_ref().unwrap_or(event))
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
        // Escape stays in the events, because it also closes menus and modals.
        *command == Command::Do(Action::Dismiss)
    });
    commands
}

/// Returns a tooltip that says what an action does and names its key, if it has one.
pub fn hint(action: &Action) -> Option<String> {
    let Binding(trigger, what, _) = bindings(false)
        .chain(GALLERY)
        .find(|binding| matches!(&binding.2, Command::Do(own) if own == action))?;
    Some(format!("{what}  ({})", trigger.name()))
}
