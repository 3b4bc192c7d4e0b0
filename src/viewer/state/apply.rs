//! Carries out each action.

use super::action::{Action, Change, Jump};
use super::open_game::Filter;
use super::pending::Purpose;
use super::tour::Tour;
use super::viewer::Viewer;
use crate::viewer::launch::Source;
use crate::{Edit, Error, ErrorKind, Repeat, Result};

/// When the game's clock starts at this count, it wakes every passer-by on the first tick.
const CLOCK_BEFORE_WAKING: u32 = 8190;

impl Viewer {
    /// Carries out an action. If it fails, nothing changes and the error is shown.
    pub fn apply(&mut self, action: Action) {
        let outcome = self.try_apply(action);
        self.report(outcome);
    }

    fn try_apply(&mut self, action: Action) -> Result<()> {
        let bounds = self
            .session
            .as_ref()
            .map(|it| it.bounds)
            .unwrap_or_default();
        // Saved and shared output includes the mod, so the stage must show the mod too.
        self.wants_original &= !matches!(action, Action::Save(_) | Action::Share);
        match action {
            Action::OpenDemo => self.open(Source::default()),
            Action::Drop(files) => self.receive(files.0),
            Action::Paste(text) => self.paste(text)?,
            Action::ChooseGame(position) => {
                let chosen = self.notices.games.get(position).cloned();
                chosen.into_iter().for_each(|(_, source)| self.open(source));
            }
            Action::OpenDialog(dialog) => self.open_dialog(dialog),
            Action::Reload => self.reload(),
            Action::Save(output) => self.save(output),
            Action::SetExportChoices(choices) => self.export_choices = choices,
            Action::Share => {
                self.clipboard = Some(self.share_text().text);
                self.notices.set_status("Copied");
            }
            Action::Dismiss => self.dismiss(),
            Action::Quit => self.has_quit = true,

            Action::Search(search) => self.opened.set_filter(Filter {
                search,
                ..self.opened.filter
            }),
            Action::ToggleMovement => self.opened.set_filter(Filter {
                wants_movement: !self.opened.filter.wants_movement,
                ..self.opened.filter.clone()
            }),
            Action::ToggleChanges => self.opened.set_filter(Filter {
                wants_changes: !self.opened.filter.wants_changes,
                ..self.opened.filter.clone()
            }),
            Action::Select(item) => self.select(item),
            Action::MoveSelection(rows) => {
                let item = self.opened.neighbor(self.selected, rows);
                item.into_iter().for_each(|item| self.select(item));
            }
            Action::OpenMatch => {
                if let Some(item) = self.opened.neighbor(self.selected, 0) {
                    self.select(item);
                    self.gallery.is_open = false;
                }
            }
            Action::ItemsInView(in_view) => self.thumbnails.set_in_view(in_view),
            Action::FramesInView(in_view) => self.frame_thumbnails.set_in_view(in_view),

            Action::ToggleGallery => self.gallery.is_open ^= true,
            Action::MoveDown(lines) => {
                let item = self
                    .opened
                    .below(self.selected, lines, self.gallery.columns);
                item.into_iter().for_each(|item| self.select(item));
            }
            Action::Enlarge(steps) => self.gallery.resize(steps),
            Action::SetColumns(columns) => self.gallery.columns = columns,

            Action::Adjust(target, adjustments) => self.adjust(target, adjustments)?,
            Action::UseMatchingFiles => self.use_matching_files()?,
            Action::Equip(weapon) => {
                self.load_with(self.options().clone().weapon(weapon), Purpose::Adjust)
            }
            Action::PassersBy(is_on) => {
                let options = self
                    .options()
                    .clone()
                    .passers_by(is_on.then_some(CLOCK_BEFORE_WAKING));
                self.load_with(options, Purpose::Adjust);
            }
            Action::ToggleAlfred => self.toggle_alfred(),
            Action::WalkTo(point) => self.walk_to(point),
            Action::RotateCity => self.rotate_city(),

            Action::TogglePause => self.toggle_pause()?,
            Action::ToggleRepeat => self.toggle_repeat(),
            Action::SetSpeed(speed) => self.transport.speed = speed,
            Action::ScaleSpeed(times) => self.transport.speed = self.transport.speed.doubled(times),
            Action::Go(jump) => {
                self.transport.is_paused = true;
                self.session.iter_mut().for_each(|session| session.go(jump));
            }
            Action::TypeTick(text) => self.try_apply(Action::Go(Jump::ToTick(tick_of(&text)?)))?,
            Action::TypeField(field, text) => {
                if crate::text::parse_number(&text).is_none() {
                    let problem = format_args!("\"{}\" is not a number", text.trim());
                    return Err(Error::new(ErrorKind::Argument, problem)
                        .remedy("write it as in 26, or in hexadecimal as in 0x1A"));
                }
                let edit: Edit = format!("{field}={}", text.trim()).parse()?;
                self.change(Change::Edit(field, edit.value))?;
            }
            Action::Change(change) => self.change(change)?,
            Action::Undo => self.move_in_history(-1)?,
            Action::Redo => self.move_in_history(1)?,

            Action::Resize(size) => self.stage.size = size,
            Action::Zoom { inwards, about } => self.stage.zoom(bounds, inwards, about),
            Action::Pan(pixels) => self.stage.pan(bounds, pixels),
            Action::Fit => self.stage.fit(),
            Action::SetBackdrop(backdrop) => self.stage.chosen_backdrop = Some(backdrop),
            Action::NextBackdrop => self.stage.chosen_backdrop = Some(self.stage.backdrop().next()),
            Action::ToggleFine => self.stage.is_fine ^= true,
            Action::Toggle(overlay) => self.stage.toggle(overlay),
            Action::ShowOriginal(is_wanted) => self.wants_original = is_wanted,
            Action::NextSquare => self.go_to_next_square(),
            Action::SeekTile(tile) => {
                self.tour = Tour::of(tile);
                self.go_to_next_square();
            }
        }
        Ok(())
    }

    /// Clears the notices. A link that is waiting for its game is dropped only when there is
    /// nothing else to dismiss.
    fn dismiss(&mut self) {
        if !self.notices.needs_attention() {
            self.awaited_link = None;
        }
        self.notices.clear();
        if let Some(session) = self.session.as_ref().filter(|_| !self.is_loading()) {
            self.selected = self.opened.position_of(session.item());
        }
    }

    /// Pauses or resumes. Resuming leaves a stored frame, and restarts an animation that has
    /// finished playing once.
    fn toggle_pause(&mut self) -> Result<()> {
        let was_playing = self.is_playing();
        if !was_playing && !self.gallery.is_open {
            if self
                .session
                .as_ref()
                .is_some_and(|it| it.setup.frame.is_some())
            {
                self.change(Change::LeaveFrame)?;
            }
            self.replay_if_over();
        }
        self.transport.is_paused = was_playing;
        Ok(())
    }

    fn toggle_repeat(&mut self) {
        self.replay_if_over();
        self.transport.repeat = match self.transport.repeat {
            Repeat::Loop => Repeat::Once,
            _ => Repeat::Loop,
        };
    }

    fn replay_if_over(&mut self) {
        if let Some(session) = self
            .session
            .as_mut()
            .filter(|it| it.is_over(self.transport))
        {
            session.rewind();
        }
    }
}

fn tick_of(text: &str) -> Result<u64> {
    text.trim().parse().map_err(|_| {
        Error::new(
            ErrorKind::Argument,
            format_args!("\"{text}\" is not a tick"),
        )
        .remedy("write a whole number from 0 up")
    })
}
