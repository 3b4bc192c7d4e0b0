//! Everything that a key, a click or a drop can ask of the viewer.

use std::path::PathBuf;

use retrocel::glam::{UVec2, Vec2};
use retrocel::{ActorIndex, AnimationIndex, Field, Repeat, VariantIndex, Weapon};

use super::save::Output;
use super::session::Session;
use super::stage::{Backdrop, Overlay};
use super::thumbnails::Sight;
use super::transport::Pace;
use super::{Viewer, wrapped};
use crate::args::Reading;
use crate::failure::Outcome;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// A path, or with `None` the demo.
    Open(Option<PathBuf>),
    Ask(Dialog),
    Reload,
    Save(Output),
    Tell(&'static str),
    Dismiss,
    Quit,

    Search(String),
    Select(usize),
    /// This many rows down the list.
    MoveSelection(isize),
    Look(Sight),
    Equip(Option<Weapon>),
    /// A quarter turn of a city, clockwise.
    Turn,
    /// Whether the game's clock wakes passers-by.
    PassersBy(bool),

    TogglePause,
    ToggleRepeat,
    SetPace(Pace),
    /// Doubles the speed this many times.
    Hasten(i32),
    /// Pauses, and moves in time.
    Go(Jump),
    Change(Change),

    Resize(UVec2),
    Zoom {
        inwards: bool,
        about: Option<Vec2>,
    },
    Pan(Vec2),
    Fit,
    SetBackdrop(Backdrop),
    NextBackdrop,
    Toggle(Overlay),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialog {
    File,
    Folder,
    OutputFolder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Ticks(i64),
    Frame {
        forwards: bool,
    },
    ToTick(u64),
    /// A place on the timeline.
    Scrub(u64),
}

/// A change to the item on the stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Restart,
    Release,
    Animation(AnimationIndex),
    MoveAnimation(isize),
    Variant(VariantIndex),
    NextVariant,
    Mirror,
    Focus(ActorIndex),
    Edit(Field, i32),
    Wake,
    Read(Reading),
    UndoEdits,
}

impl From<Change> for Action {
    fn from(change: Change) -> Self {
        Self::Change(change)
    }
}

impl Viewer {
    pub fn apply(&mut self, action: Action) {
        let bounds = self
            .session
            .as_ref()
            .map(|session| session.bounds)
            .unwrap_or_default();
        match action {
            Action::Open(path) => self.open(path),
            Action::Ask(dialog) => self.ask(dialog),
            Action::Reload => self.reload(),
            Action::Save(output) => self.save(output),
            Action::Tell(text) => self.tell(text),
            Action::Dismiss => self.notices.clear(),
            Action::Quit => self.has_quit = true,

            Action::Search(text) => self.library.find(text),
            Action::Select(item) => self.select(item),
            Action::MoveSelection(rows) => {
                if let Some(item) = self.library.neighbour(self.selected, rows) {
                    self.select(item);
                }
            }
            Action::Look(sight) => self.thumbnails.look_at(sight),
            Action::Equip(weapon) => self.load_with(self.options().weapon(weapon)),
            // From this count, the clock wakes them on the first tick.
            Action::PassersBy(is_on) => {
                self.load_with(self.options().passers_by(is_on.then_some(8190)))
            }
            Action::Turn => self.turn(),

            Action::TogglePause => self.toggle_pause(),
            Action::ToggleRepeat => self.toggle_repeat(),
            Action::SetPace(pace) => self.transport.pace = pace,
            Action::Hasten(times) => self.transport.pace = self.transport.pace.doubled(times),
            Action::Go(jump) => {
                self.transport.is_paused = true;
                self.session.iter_mut().for_each(|session| session.go(jump));
            }
            Action::Change(change) => {
                if let Some(Err(failure)) =
                    self.session.as_mut().map(|session| session.change(change))
                {
                    self.notices.complain(failure);
                }
            }

            Action::Resize(size) => self.stage.size = size,
            Action::Zoom { inwards, about } => self.stage.zoom(bounds, inwards, about),
            Action::Pan(pixels) => self.stage.pan(bounds, pixels),
            Action::Fit => self.stage.fit(),
            Action::SetBackdrop(backdrop) => self.stage.backdrop = backdrop,
            Action::NextBackdrop => self.stage.backdrop = self.stage.backdrop.next(),
            Action::Toggle(overlay) => self.stage.toggle(overlay),
        }
        if let Some(session) = &mut self.session {
            session.obey(self.transport);
        }
    }

    fn toggle_pause(&mut self) {
        self.transport.is_paused = self.is_playing();
        if !self.transport.is_paused {
            self.replay_if_over();
        }
    }

    fn toggle_repeat(&mut self) {
        self.replay_if_over();
        self.transport.repeat = match self.transport.repeat {
            Repeat::Loop => Repeat::Once,
            _ => Repeat::Loop,
        };
    }

    fn replay_if_over(&mut self) {
        self.session
            .iter_mut()
            .filter(|session| session.is_over())
            .for_each(Session::rewind);
    }
}

impl Session {
    /// Whether it was to play once, and has.
    pub(super) fn is_over(&self) -> bool {
        // An item that only cycles its colours has ended from the start.
        let has_steps = self.record().is_some()
            || self
                .animation()
                .is_some_and(|animation| animation.steps().len() > 1);
        self.player.repeat() == Repeat::Once
            && self.player.has_ended()
            && (has_steps || self.tick() >= self.loop_ticks)
    }

    fn go(&mut self, jump: Jump) {
        match jump {
            Jump::Ticks(ticks) => self.seek(self.tick().saturating_add_signed(ticks)),
            Jump::Frame { forwards } => self.step_frame(forwards),
            Jump::ToTick(tick) => self.seek(tick),
            Jump::Scrub(place) => self.scrub(place),
        }
    }

    fn change(&mut self, change: Change) -> Outcome {
        match change {
            Change::Restart => self.rewind(),
            Change::Release if self.player.is_waiting() => self.turn(retrocel::Player::release),
            Change::Release => {}
            Change::Animation(animation) => self.play(animation)?,
            Change::MoveAnimation(places) => {
                let count = self.asset().animations().len();
                if let Some(actor) = self.actor().filter(|_| count > 1) {
                    self.play(AnimationIndex(
                        wrapped(actor.animation.get(), places, count) as u32,
                    ))?;
                }
            }
            Change::Variant(variant) => self.set_variant(variant),
            Change::NextVariant => {
                self.set_variant(VariantIndex(
                    (self.player.variant().0 + 1) % self.asset().variant_count(),
                ));
            }
            Change::Mirror => self.mirror(),
            Change::Focus(actor) => self.set_focus(actor),
            Change::Edit(field, value) => self.edit(field, value)?,
            Change::Wake => self.wake()?,
            Change::Read(reading) => self.set_reading(reading),
            Change::UndoEdits => self.restart_with(|setup| setup.set.clear())?,
        }
        Ok(())
    }
}
