//! What each action does.

use super::action::{Action, Change, Jump};
use super::library::Filter;
use super::pending::Visit;
use super::session::Session;
use super::viewer::Viewer;
use crate::viewer::launch::Source;
use crate::{AnimationIndex, FrameIndex, Repeat, Result, VariantIndex};

/// From this count, the game's clock wakes every passer-by on the first tick.
const EVE_OF_WAKING: u32 = 8190;

impl Viewer {
    pub fn apply(&mut self, action: Action) {
        let bounds = self
            .session
            .as_ref()
            .map(|session| session.bounds)
            .unwrap_or_default();
        match action {
            Action::OpenDemo => self.open(Visit::First, Source::default()),
            Action::Drop(files) => self.receive(files.0),
            Action::Ask(dialog) => self.ask(dialog),
            Action::Reload => self.reload(),
            Action::Save(output) => self.save(output),
            Action::ChooseForExports(choices) => self.export_choices = choices,
            Action::Tell(text) => self.notices.tell(text),
            Action::Dismiss => {
                self.notices.clear();
                (self.refused, self.awaited) = (None, None);
            }
            Action::Quit => self.has_quit = true,

            Action::Search(search) => {
                let wants_movement = self.library.filter.wants_movement;
                self.library.find(Filter {
                    search,
                    wants_movement,
                });
            }
            Action::ToggleMovement => {
                let Filter {
                    search,
                    wants_movement,
                } = std::mem::take(&mut self.library.filter);
                self.library.find(Filter {
                    search,
                    wants_movement: !wants_movement,
                });
            }
            Action::Select(item) => self.select(item),
            Action::MoveSelection(rows) => {
                let item = self.library.neighbour(self.selected, rows);
                item.into_iter().for_each(|item| self.select(item));
            }
            Action::LookAtItems(sight) => self.thumbnails.look_at(sight),
            Action::LookAtFrames(sight) => self.stills.look_at(sight),

            Action::ShowGallery(is_open) => self.gallery.is_open = is_open,
            Action::ToggleGallery => self.gallery.is_open ^= true,
            Action::MoveDown(lines) => {
                let item = self
                    .library
                    .below(self.selected, lines, self.gallery.columns);
                item.into_iter().for_each(|item| self.select(item));
            }
            Action::Enlarge(steps) => self.gallery.resize(steps),
            Action::SetColumns(columns) => self.gallery.columns = columns,

            Action::Adjust(target, adjustments) => self.adjust(target, adjustments),
            Action::TakeNamesakes => self.take_namesakes(),
            Action::Equip(weapon) => self.load_with(self.options().clone().weapon(weapon)),
            Action::PassersBy(is_on) => self.load_with(
                self.options()
                    .clone()
                    .passers_by(is_on.then_some(EVE_OF_WAKING)),
            ),
            Action::ToggleAlfred => self.toggle_alfred(),
            Action::WalkTo(point) => self.walk_to(point),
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
                if matches!(
                    change,
                    Change::Variant(_) | Change::NextVariant | Change::Mirror
                ) {
                    self.stills.clear();
                }
                if let Some(Err(error)) =
                    self.session.as_mut().map(|session| session.change(change))
                {
                    self.notices.report(&error);
                }
            }

            Action::Resize(size) => self.stage.size = size,
            Action::Zoom { inwards, about } => self.stage.zoom(bounds, inwards, about),
            Action::Pan(pixels) => self.stage.pan(bounds, pixels),
            Action::Fit => self.stage.fit(),
            Action::SetBackdrop(backdrop) => self.stage.backdrop = backdrop,
            Action::NextBackdrop => self.stage.backdrop = self.stage.backdrop.next(),
            Action::ToggleFine => self.stage.is_fine ^= true,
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
    fn go(&mut self, jump: Jump) {
        match jump {
            Jump::Ticks(ticks) => self.seek(self.tick().saturating_add_signed(ticks)),
            Jump::Frame { forwards } => self.step_frame(forwards),
            Jump::ToTick(tick) => self.seek(tick),
            Jump::Scrub(place) => self.scrub(place),
        }
    }

    fn change(&mut self, change: Change) -> Result<()> {
        match change {
            Change::Restart => self.rewind(),
            Change::Release if self.player.is_waiting() => self.turn(crate::Player::release),
            Change::Release => {}
            Change::Animation(animation) => self.play(animation)?,
            Change::MoveAnimation(places) => {
                let (count, is_still) =
                    (self.asset().animations().len(), self.setup.frame.is_some());
                if let Some(current) = self
                    .animation_index()
                    .filter(|_| count > usize::from(!is_still))
                {
                    self.play(AnimationIndex(wrapped(current.get(), places, count)))?;
                }
            }
            Change::Frame(frame) => self.restart_with(|setup| setup.frame = Some(frame))?,
            Change::MoveFrame(places) => {
                let count = self.asset().frames().len();
                if count > 0 {
                    let next = self
                        .frame()
                        .map_or(0, |frame| wrapped(frame.get(), places, count));
                    self.change(Change::Frame(FrameIndex(next)))?;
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
            Change::UndoEdits => self.restart_with(|setup| setup.edits.clear())?,
        }
        Ok(())
    }
}

/// The position `places` on in a list of `count`, round its ends.
fn wrapped(position: usize, places: isize, count: usize) -> u32 {
    (position as isize + places).rem_euclid(count as isize) as u32
}
