//! Opening, loading and reloading, all in the background. A failure leaves the last good state up.

use std::path::PathBuf;

use retrocel::{Asset, Options};

use super::Viewer;
use super::action::Dialog;
use super::job::Job;
use super::library::{self, Library};
use super::session::Session;
use super::watch::Watch;
use crate::args::Source;

const ROTATE: &str = "rotate";

fn quarters_of(options: &Options) -> u8 {
    options
        .text(ROTATE)
        .and_then(|text| text.parse().ok())
        .unwrap_or(0)
}

#[derive(Default)]
pub struct Loading {
    game: Job<(Visit, crate::failure::Outcome<Library>)>,
    item: Job<Loaded>,
    dialog: Job<(Dialog, Option<PathBuf>)>,
    /// Starting to watch a large folder is slow too.
    new_watch: Job<notify::Result<Watch>>,
    watch: Option<Watch>,
    /// The options of `item`.
    wanted: Option<Options>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    First,
    Again,
}

struct Loaded {
    name: String,
    options: Options,
    asset: retrocel::Result<Asset>,
}

impl Loading {
    pub fn is_busy(&self) -> bool {
        self.game.is_running() || self.item.is_running() || self.new_watch.is_running()
    }
}

impl Viewer {
    pub(super) fn open(&mut self, path: Option<PathBuf>) {
        self.start_opening(
            Visit::First,
            Source {
                path,
                ..Source::default()
            },
        );
    }

    pub(super) fn reload(&mut self) {
        self.start_opening(Visit::Again, self.library.source.clone());
    }

    fn start_opening(&mut self, visit: Visit, source: Source) {
        self.loading.game = Job::start(&self.wake, move || (visit, Library::open(source)));
    }

    pub(super) fn select(&mut self, item: usize) {
        if self.selected != Some(item) {
            self.selected = Some(item);
            self.load_with(self.options());
        }
    }

    /// The options of the load that is under way, or else of the last that succeeded.
    pub(super) fn options(&self) -> Options {
        let wanted = self.loading.wanted.clone();
        wanted.unwrap_or_else(|| self.library.source.options())
    }

    pub fn can_turn(&self) -> bool {
        self.offers(ROTATE)
    }

    pub fn offers(&self, name: &str) -> bool {
        let options = self
            .item()
            .map(|item| self.library.game.options_of(item.name()));
        options.is_some_and(|options| options.iter().any(|option| option.name() == name))
    }

    pub(super) fn turn(&mut self) {
        if self.can_turn() {
            let options = self.options();
            let quarters = quarters_of(&options) + 1;
            self.load_with(options.rotate(quarters));
        }
    }

    /// Loads the selected item with these options.
    pub(super) fn load_with(&mut self, options: Options) {
        if let Some(name) = self.item().map(|item| item.name().to_owned()) {
            self.start_loading(name, options);
        }
    }

    fn start_loading(&mut self, name: String, mut options: Options) {
        let (game, mut source) = (self.library.game.clone(), self.library.source.clone());
        for name in [ROTATE, "passers-by"]
            .into_iter()
            .filter(|name| !self.offers(name))
        {
            options = options.unset(name);
        }
        (source.flags.0, self.loading.wanted) = (options.clone(), Some(options.clone()));
        self.loading.item = Job::start(&self.wake, move || {
            let asset = library::load(&game, &source, &name);
            Loaded {
                name,
                options,
                asset,
            }
        });
    }

    pub(super) fn start_watching(&mut self) {
        let (source, wake) = (self.library.source.clone(), self.wake.clone());
        self.loading.watch = None;
        self.loading.new_watch = match source.inputs().count() {
            0 => Job::default(),
            _ => Job::start(&self.wake, move || Watch::new(source.inputs(), &wake)),
        };
    }

    pub(super) fn ask(&mut self, kind: Dialog) {
        if self.loading.dialog.is_running() {
            return;
        }
        let dialog = rfd::FileDialog::new();
        let pick = move || match kind {
            Dialog::File => dialog
                .set_title("Open a ROM, an archive or a sprite file")
                .pick_file(),
            Dialog::Folder => dialog.set_title("Open a game's folder").pick_folder(),
            Dialog::OutputFolder => dialog.set_title("Save pictures in").pick_folder(),
        };
        self.loading.dialog = Job::start(&self.wake, move || (kind, pick()));
    }

    pub(super) fn take_loads(&mut self) {
        match self.loading.dialog.finished() {
            Some((Dialog::OutputFolder, folder)) => {
                self.output_folder = folder.unwrap_or(self.output_folder.clone())
            }
            Some((_, Some(path))) => self.open(Some(path)),
            // A desktop with no dialogs gives the same answer as a user who cancels.
            Some((_, None)) => self
                .tell("Nothing was chosen. A file or folder can also be dropped on this window."),
            None => {}
        }
        match self.loading.new_watch.finished() {
            Some(Ok(watch)) => self.loading.watch = Some(watch),
            Some(Err(error)) => self.tell(format_args!(
                "Changes on disk will not show ({error}). F5 reloads."
            )),
            None => {}
        }
        match self.loading.game.finished() {
            Some((visit, Ok(library))) => self.take_library(visit, library),
            Some((Visit::First, Err(error))) => self.notices.complain(error),
            Some((Visit::Again, Err(error))) => self.keep_last_picture(error),
            None => {}
        }
        if let Some(loaded) = self.loading.item.finished() {
            self.take_item(loaded);
        }
        // A change waits its turn, so that it cannot cancel the opening of another game.
        if !self.loading.game.is_running()
            && self.loading.watch.as_ref().is_some_and(Watch::take_change)
        {
            self.reload();
        }
    }

    fn take_library(&mut self, visit: Visit, library: Library) {
        let name = self.item().map(|item| item.name().to_owned());
        let old = std::mem::replace(&mut self.library, library);
        (self.selected, self.loading.item) = (None, Job::default());
        self.loading.wanted = None;
        self.thumbnails.clear();
        if visit == Visit::First {
            self.session = None;
            self.notices.clear();
            self.start_watching();
            return self.select_first();
        }
        self.library.find(old.search);
        self.tell("Reloaded");
        // An item that has gone may be back in the next save, so the picture's name is kept.
        match name.or(self.session.as_ref().map(|session| session.item.clone())) {
            Some(name) => {
                self.selected = self.library.position_of(&name);
                self.start_loading(name, old.source.options());
            }
            None => self.select_first(),
        }
    }

    pub(super) fn select_first(&mut self) {
        match self.library.items() {
            [] => self.notices.complain("There is no item in it."),
            _ => self.select(0),
        }
    }

    fn take_item(
        &mut self,
        Loaded {
            name,
            options,
            asset,
        }: Loaded,
    ) {
        self.loading.wanted = None;
        let same = self.session.as_ref().filter(|session| session.item == name);
        let is_same = same.is_some();
        let session = asset.map_err(Into::into).and_then(|asset| match same {
            Some(session) => session.continued(&asset, self.transport),
            None => {
                let setup = self.session.as_ref().map(Session::lasting_setup);
                Session::new(name, &asset, setup.unwrap_or_default(), self.transport)
            }
        });
        match session {
            Ok(session) => {
                let before = std::mem::replace(&mut self.library.source.flags.0, options);
                let quarters = quarters_of(&self.library.source.flags.0) + 4 - quarters_of(&before);
                (0..quarters % 4).for_each(|_| self.stage.follow_turn(session.bounds));
                self.notices.problem = None;
                if !is_same {
                    self.stage.fit();
                }
                self.session = Some(session);
            }
            Err(failure) if is_same => self.keep_last_picture(failure),
            Err(failure) => {
                self.session = None;
                self.notices.complain(failure);
            }
        }
    }

    fn keep_last_picture(&mut self, error: impl std::fmt::Display) {
        let kept = if self.session.is_some() {
            "\nThe last good picture stays up."
        } else {
            ""
        };
        self.notices.complain(format_args!("{error}{kept}"));
    }
}
