//! Starts loads in the background, and applies their results. A failed load changes nothing.

use super::history::History;
use super::job::Job;
use super::loaded::{Loaded, portable_options};
use super::open_game::OpenGame;
use super::opening::{Opened, ReopenReason};
use super::pending::Purpose;
use super::session::Session;
use super::viewer::Viewer;
use crate::frontend::{ItemOptions, Link, Moment};
use crate::viewer::host::Watched;
use crate::viewer::launch::Source;
use crate::{Input, Options, Result};

pub const ROTATE: &str = "rotate";

pub fn quarter_turns(options: &Options) -> u8 {
    (options.text(ROTATE).and_then(|text| text.parse().ok())).unwrap_or(0)
}

impl Viewer {
    pub(super) fn open(&mut self, source: Source) {
        let awaited_link = self.awaited_link.clone();
        self.pending.game = Job::start(&*self.host, move || {
            Opened::game(source, awaited_link.as_ref())
        });
    }

    /// Reopens the current game with these options, and keeps the same item on the stage.
    pub(super) fn reopen(&mut self, options: Options, reason: ReopenReason) {
        let input = self.opened.source.input.clone();
        let source = Source { input, options };
        match self.item_name().map(str::to_owned) {
            Some(item) => {
                self.pending.game =
                    Job::start(&*self.host, move || Opened::reopened(source, &item, reason))
            }
            None => self.open(source),
        }
    }

    pub(super) fn reload(&mut self) {
        // A folder that was replaced has to be watched again.
        self.host
            .watch(self.pending.watched.iter().cloned().collect());
        self.reopen(self.options().clone(), ReopenReason::Reload);
    }

    /// Selects an item and starts to load it. An item that the user has changed comes back as it
    /// was left. Any other item inherits the current choices that apply to it.
    pub(super) fn select(&mut self, item: usize) {
        let (game, name) = (&self.opened.game, self.opened.items()[item].name());
        self.selected = Some(item);
        if self.session.as_ref().is_some_and(|it| it.item() == name) {
            if self.pending.is_switching_item() {
                (self.pending.item, self.pending.request) = Default::default();
            }
            return self.notices.problem = None;
        }
        let shown = self.session.as_ref();
        let options = shown
            .map_or(&self.opened.source.options, |it| &it.loaded.options)
            .clone();
        let (options, setup) = match self.histories.get(name).filter(|it| it.is_modified) {
            Some(history) => {
                let choices = history.current();
                (choices.options.apply_to(options), choices.setup.clone())
            }
            None => (
                portable_options(game, name, options),
                shown.map(Session::portable_setup).unwrap_or_default(),
            ),
        };
        self.start_loading(name.to_owned(), options, Purpose::Select(setup));
    }

    /// Follows a link, or keeps it until its game is opened.
    pub fn follow(&mut self, link: Link) {
        self.awaited_link = None;
        if self.opened.matches_link(&link) {
            let options = ItemOptions::of(&link.options).apply_to(self.options().clone());
            self.start_loading(link.item.clone(), options, Purpose::Follow(link.into()));
        } else if self.awaited_link.insert(link).game.is_none() {
            self.open(Source::default());
        }
    }

    /// Loads the item on the stage again with other options.
    pub(super) fn load_with(&mut self, options: Options, purpose: Purpose) {
        // While another item is loading, the options are meant for that item and not for this one.
        let is_leaving = self.pending.is_switching_item();
        if let Some(name) = self.item_name().filter(|_| !is_leaving) {
            self.start_loading(name.to_owned(), options, purpose);
        }
    }

    fn start_loading(&mut self, name: String, options: Options, purpose: Purpose) {
        let game = self.opened.game.clone();
        self.pending.request = Some((purpose, options.clone()));
        self.pending.item = Job::start(&*self.host, move || Loaded::new(&game, &name, options));
    }

    pub(super) fn watch_files_read(&mut self) {
        let named = self
            .opened
            .source
            .inputs()
            .filter_map(Input::path)
            .map(Into::into);
        let (watched, read) = (&mut self.pending.watched, self.opened.game.files_read());
        let known = watched.len();
        watched.extend(read.into_iter().chain(named));
        if known == 0 || watched.len() > known {
            self.host.watch(watched.iter().cloned().collect());
        }
    }

    pub(super) fn take_loads(&mut self) {
        if let Some(opened) = self.pending.game.finished() {
            self.take_game(opened);
            self.watch_files_read();
        }
        if let Some(loaded) = self.pending.item.finished()
            && let Some((purpose, _)) = self.pending.request.take()
        {
            let shown = loaded.and_then(|loaded| self.take_item(loaded, purpose));
            self.report(shown);
            self.watch_files_read();
        }
        // A change on disk waits until loading ends, so that it cannot cancel the opening of
        // another game.
        match (!self.is_loading()).then(|| self.host.watched()).flatten() {
            Some(Watched::Changed) => self.reopen(self.options().clone(), ReopenReason::Reload),
            Some(Watched::Failed(cause)) => (self.notices).set_status(format_args!(
                "Changes on disk will not show ({cause}). F5 reloads."
            )),
            None => {}
        }
    }

    fn take_game(&mut self, opened: Opened) {
        match opened {
            Opened::Game(game, link_result) => {
                let (opened, session) = *game;
                self.set_game(opened);
                (self.session, self.wants_original) = (None, false);
                self.histories.clear();
                self.notices.clear();
                self.pending.watched.clear();
                self.gallery.is_open = self.opened.starts_in_gallery();
                let link = self.awaited_link.take_if(|_| link_result.is_some());
                match link.filter(|_| matches!(link_result, Some(Ok(())))) {
                    Some(link) => self.show_linked(session, &link),
                    None => self.show(session),
                }
                self.report(link_result.unwrap_or(Ok(())));
            }
            Opened::Reopened(game, reason) => {
                let shown = self.take_reopened(*game, reason);
                self.report(shown);
            }
            Opened::Several(games) => {
                self.notices.clear();
                self.notices.games = games;
            }
            Opened::Failed(error, open_failure) => {
                // A link to the demo has no other game to wait for.
                self.awaited_link.take_if(|link| link.game.is_none());
                self.notices.report(&error);
                self.notices.open_failure = open_failure.map(|it| *it);
            }
        }
    }

    fn take_reopened(
        &mut self,
        (opened, loaded): (OpenGame, Loaded),
        reason: ReopenReason,
    ) -> Result<()> {
        let session = self.continued(loaded)?;
        let known = self.opened.warning_count;
        let old = self.set_game(opened);
        self.opened.take_marks_from(&old);
        self.opened.set_filter(old.filter);
        self.show(session);
        match reason {
            ReopenReason::Reload => self.notices.set_status("Reloaded"),
            _ if self.opened.warning_count > known => {
                self.notices.set_status("It has brought new warnings")
            }
            _ => {}
        }
        Ok(())
    }

    /// Replaces the open game, and returns the previous one.
    fn set_game(&mut self, opened: OpenGame) -> OpenGame {
        (
            self.pending.item,
            self.pending.request,
            self.pending.movement_check,
        ) = Default::default();
        self.pending.comparison = Job::default();
        self.thumbnails.clear();
        std::mem::replace(&mut self.opened, opened)
    }

    fn continued(&self, loaded: Loaded) -> Result<Session> {
        match &self.session {
            Some(session) if session.item() == loaded.item => session.continued(&loaded),
            _ => Session::new(loaded, Default::default(), Moment::default()),
        }
    }

    fn take_item(&mut self, loaded: Loaded, purpose: Purpose) -> Result<()> {
        match purpose {
            Purpose::Select(setup) => {
                // A reload may have removed something that the remembered setup refers to.
                let with = |setup| Session::new(loaded.clone(), setup, Moment::default());
                self.show(with(setup).or_else(|_| with(Default::default()))?);
            }
            Purpose::Adjust => self.show_changed(self.continued(loaded)?),
            Purpose::Restart => {
                let mut session = self.continued(loaded)?;
                session.rewind();
                self.transport.is_paused = false;
                self.show_changed(session);
            }
            Purpose::History(position) => self.show_history_entry(loaded, position)?,
            Purpose::Follow(link) => {
                let session = Session::new(loaded, link.setup.clone(), link.moment.clone())?;
                self.show_linked(session, &link);
            }
        }
        Ok(())
    }

    fn show_linked(&mut self, session: Session, link: &Link) {
        (self.gallery.is_open, self.transport.is_paused) = (false, link.is_paused);
        self.show_changed(session);
    }

    /// Calls [`Viewer::show`], and marks the item as modified if its choices differ from the stored
    /// ones.
    pub(super) fn show_changed(&mut self, session: Session) {
        let (item, is_changed) = (
            session.item().to_owned(),
            session.choices() != session.stored_choices(),
        );
        self.show(session);
        self.histories
            .entry(item)
            .and_modify(|it| it.is_modified |= is_changed);
    }

    /// Puts a session on the stage. Every new session goes through this function.
    pub(super) fn show(&mut self, session: Session) {
        match self
            .session
            .as_ref()
            .filter(|old| old.item() == session.item())
        {
            Some(old) => {
                let [before, after] = [old, &session].map(|it| quarter_turns(&it.loaded.options));
                (0..(after + 4 - before) % 4)
                    .for_each(|_| self.stage.follow_rotation(session.bounds));
                let look = |it: &Session| (it.setup.variant, it.setup.mirror);
                if look(old) != look(&session) || !old.asset().is(session.asset()) {
                    self.frame_thumbnails.clear();
                }
            }
            None => {
                self.histories.retain(|_, history| history.is_modified);
                self.frame_thumbnails.clear();
                self.stage.fit();
                self.tour = Default::default();
            }
        }
        let history = self.histories.entry(session.item().to_owned());
        let history = history.or_insert_with(|| History::new(session.stored_choices()));
        history.record(session.choices(), self.is_dragging);
        if !matches!(self.pending.request, Some((Purpose::Select(_), _))) {
            self.selected = self.opened.position_of(session.item());
        }
        self.declared = self.opened.game.options_of(session.item());
        self.notices.clear_problem();
        self.session = Some(session);
    }

    pub(super) fn report(&mut self, outcome: Result<()>) {
        outcome.unwrap_or_else(|error| self.notices.report(&error));
    }
}
