//! Opening, loading and reloading, all in the background. A failure leaves the last good state up.

use super::job::Job;
use super::library::{self, Library, Loaded};
use super::pending::{Opened, Visit};
use super::session::Session;
use super::viewer::Viewer;
use crate::viewer::host::Watched;
use crate::viewer::launch::Source;
use crate::viewer::wording::in_window;
use crate::{Error, ErrorKind, GameOption, Hint, Input, OptionKind, Options, Result};

pub const ROTATE: &str = "rotate";

pub fn quarters_of(options: &Options) -> u8 {
    options
        .text(ROTATE)
        .and_then(|text| text.parse().ok())
        .unwrap_or(0)
}

impl Viewer {
    pub(super) fn open(&mut self, visit: Visit, source: Source) {
        self.pending.game = Job::start(&*self.host, move || Opened::new(visit, source));
    }

    pub(super) fn reload(&mut self) {
        // A folder that was replaced has to be watched anew.
        self.host
            .watch(self.pending.watched.iter().cloned().collect());
        self.open(Visit::Reload, self.library.source.clone());
    }

    pub(super) fn select(&mut self, item: usize) {
        if self.selected != Some(item) {
            let is_first = self.selected.replace(item).is_none();
            let name = self.library.items()[item].name();
            self.load_with(match is_first {
                true => self.options().clone(),
                false => library::carried_to(&self.library.game, name, self.options().clone()),
            });
        }
    }

    pub(super) fn select_first(&mut self) {
        match self.library.matches.first() {
            Some(&first) => self.select(first),
            None if self.library.items().is_empty() => {
                self.notices.complain("There is no item in it.")
            }
            None => {}
        }
    }

    /// Loads the selected item with these options.
    pub(super) fn load_with(&mut self, options: Options) {
        if let Some(name) = self.item().map(|item| item.name().to_owned()) {
            self.start_loading(name, options);
        }
    }

    /// Drops the options that the item does not read, such as a city's turn for a tile.
    pub(super) fn start_loading(&mut self, name: String, options: Options) {
        let game = self.library.game.clone();
        self.declared = game.options_of(&name);
        let unread = GameOption::all().filter(|option| !self.reads(option.name()));
        let options = unread.fold(options, |options, option| options.unset(option.name()));
        (self.pending.options, self.pending.link) = (Some(options.clone()), None);
        self.pending.restarts = false;
        self.pending.item = Job::start(&*self.host, move || {
            let loaded = library::load_for_stage(&game, &name, &options);
            (name, loaded)
        });
    }

    pub(super) fn watch_what_was_read(&mut self) {
        let named = self
            .library
            .source
            .inputs()
            .filter_map(Input::path)
            .map(Into::into);
        let (watched, read) = (&mut self.pending.watched, self.library.game.files_read());
        let known = watched.len();
        watched.extend(read.into_iter().chain(named));
        if known == 0 || watched.len() > known {
            self.host.watch(watched.iter().cloned().collect());
        }
    }

    pub(super) fn take_loads(&mut self) {
        if let Some(Opened {
            visit,
            source,
            library,
        }) = self.pending.game.finished()
        {
            match (library, visit) {
                (Ok(library), _) => self.take_library(visit, library),
                (Err(error), Visit::First) => {
                    self.notices.report(&error);
                    self.refused = Some((source, remedies(&error)));
                }
                (Err(error), _) => self.keep_last_picture(&error),
            }
        }
        if let Some((name, loaded)) = self.pending.item.finished() {
            self.take_item(name, loaded);
            self.watch_what_was_read();
        }
        // A change waits its turn, so that it cannot cancel the opening of another game.
        match (!self.pending.game.is_running())
            .then(|| self.host.watched())
            .flatten()
        {
            Some(Watched::Changed) => self.open(Visit::Reload, self.library.source.clone()),
            Some(Watched::Failed(cause)) => (self.notices).tell(format_args!(
                "Changes on disk will not show ({cause}). F5 reloads."
            )),
            None => {}
        }
    }

    fn take_library(&mut self, visit: Visit, library: Library) {
        let name = self.item().map(|item| item.name().to_owned());
        let old = std::mem::replace(&mut self.library, library);
        (self.selected, self.refused, self.pending.options) = (None, None, None);
        (self.pending.item, self.pending.survey) = Default::default();
        self.thumbnails.clear();
        if visit == Visit::First {
            (self.session, self.lack, self.declared) = (None, None, &[]);
            self.gallery.is_open = self.library.has_no_clear_start();
            self.notices.clear();
            self.pending.watched.clear();
            self.watch_what_was_read();
            return match self.awaited.take_if(|link| self.library.is_meant_by(link)) {
                Some(link) => self.follow(link),
                None => self.select_first(),
            };
        }
        self.library.find(old.filter);
        if visit == Visit::Reload {
            self.notices.tell("Reloaded");
        }
        // An item that has gone may be back in the next save, so the picture's name is kept.
        match name.or(self.session.as_ref().map(|session| session.item.clone())) {
            Some(name) => {
                self.selected = self.library.position_of(&name);
                self.start_loading(name, self.library.source.options.clone());
            }
            None => self.select_first(),
        }
    }

    fn take_item(&mut self, name: String, loaded: Result<Loaded>) {
        let options = self.pending.options.take().unwrap_or_default();
        let link = self.pending.link.take();
        let same = (self.session.as_ref()).filter(|session| session.item == name && link.is_none());
        let is_same = same.is_some();
        let start = |Loaded { asset, lack, city }| {
            let setup = self.session.as_ref().map(Session::lasting_setup);
            let session = match (link, same) {
                (Some(link), _) => Session::linked(link, &asset, self.transport),
                (_, Some(session)) => session.continued(&asset, self.transport),
                _ => Session::new(name, &asset, setup.unwrap_or_default(), self.transport),
            };
            let mut session = session?;
            session.city = city;
            Ok((session, lack))
        };
        match loaded.and_then(start) {
            Ok((mut session, lack)) => {
                if self.pending.restarts {
                    session.rewind();
                }
                let before = std::mem::replace(&mut self.library.source.options, options);
                let quarters = quarters_of(&self.library.source.options) + 4 - quarters_of(&before);
                (0..quarters % 4).for_each(|_| self.stage.follow_turn(session.bounds));
                if !is_same {
                    self.stage.fit();
                }
                (self.session, self.lack) = (Some(session), lack);
                (self.notices.problem, self.refused) = (None, None);
                self.stills.clear();
            }
            Err(error) if is_same => self.keep_last_picture(&error),
            Err(error) => {
                (self.session, self.lack, self.refused) = (None, None, None);
                self.notices.report(&error);
            }
        }
    }

    fn keep_last_picture(&mut self, error: &Error) {
        let kept = self
            .session
            .as_ref()
            .map_or("", |_| "\nThe last good picture stays up.");
        self.refused = None;
        self.notices
            .complain(format_args!("{}{kept}", in_window(&error.message())));
    }
}

/// The options that might open what `error` refuses.
fn remedies(error: &Error) -> Vec<GameOption> {
    let message = error.message();
    let is_named = |option: &GameOption| {
        (message.hints())
            .any(|hint| matches!(hint, Hint::Option { name, .. } if *name == option.name()))
    };
    // A file without a signature is read once the user says what it is.
    let identifies = |option: &GameOption| {
        error.kind() == ErrorKind::Unrecognized && option.kind() == OptionKind::Text
    };
    let helps = |option: &GameOption| {
        option.is_read_on_opening() && (is_named(option) || identifies(option))
    };
    GameOption::all().filter(helps).collect()
}
