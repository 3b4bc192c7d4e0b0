//! All that the viewer knows and can do, with no window in it. Panels read it, and change it only
//! through [`Viewer::apply`].

mod action;
mod command;
mod film;
mod job;
pub mod lab;
mod library;
mod loading;
mod notices;
mod save;
mod session;
mod stage;
#[cfg(test)]
pub mod tests;
mod thumbnails;
mod timeline;
mod transport;
mod watch;

use std::path::PathBuf;
use std::time::Duration;

use retrocel::Item;

pub use self::action::{Action, Change, Dialog, Jump};
pub use self::film::Film;
use self::job::Job;
pub use self::job::Wake;
use self::library::Library;
pub use self::library::caption;
use self::loading::Loading;
use self::notices::Notices;
pub use self::save::Output;
pub use self::session::Session;
use self::stage::Stage;
pub use self::stage::{Backdrop, Framing, Overlay};
pub use self::thumbnails::Sight;
use self::thumbnails::Thumbnails;
pub use self::timeline::{Block, Timeline};
pub use self::transport::Pace;
use self::transport::Transport;
use crate::failure::Outcome;
use crate::play::Play;

pub struct Viewer {
    pub library: Library,
    /// A position among the game's items. The session follows once that item has loaded.
    pub selected: Option<usize>,
    pub session: Option<Session>,
    pub transport: Transport,
    pub stage: Stage,
    pub thumbnails: Thumbnails,
    pub notices: Notices,
    pub output_folder: PathBuf,
    pub is_on_cpu: bool,
    has_quit: bool,
    loading: Loading,
    saving: Job<Outcome<PathBuf>>,
    wake: Wake,
}

impl Viewer {
    /// Opens what the command line asks for. What it names must load; of a whole game, a bad first
    /// item is only shown as such.
    pub fn launch(flags: &Play, wake: Wake) -> Outcome<Self> {
        let mut viewer = Self {
            library: Library::open(flags.selection.source.clone())?,
            selected: None,
            session: None,
            transport: Transport {
                is_paused: flags.paused,
                ..Transport::default()
            },
            stage: Stage::new(&flags.look),
            thumbnails: Thumbnails::default(),
            notices: Notices::default(),
            output_folder: std::env::current_dir().unwrap_or_default(),
            is_on_cpu: false,
            has_quit: false,
            loading: Loading::default(),
            saving: Job::default(),
            wake,
        };
        viewer.start_watching();
        let library = &viewer.library;
        let asked = flags.selection.item.as_deref();
        let Some(name) = asked.or(library.items().first().map(Item::name)) else {
            viewer.select_first();
            return Ok(viewer);
        };
        viewer.selected = library.position_of(name);
        match library::load(&library.game, &library.source, name) {
            Ok(asset) => {
                let mut session = Session::new(
                    name.to_owned(),
                    &asset,
                    flags.setup.clone(),
                    viewer.transport,
                )?;
                session.seek(flags.tick);
                viewer.session = Some(session);
            }
            Err(error) if asked.is_some() || library.items().len() == 1 => return Err(error.into()),
            Err(error) => viewer.notices.complain(error),
        }
        Ok(viewer)
    }

    /// Lets time pass, at a cost that does not grow with it, and takes in finished work.
    pub fn elapse(&mut self, elapsed: Duration) {
        self.notices.elapse(elapsed);
        if !self.transport.is_paused {
            self.thumbnails.time += elapsed;
            if let Some(session) = self.session.as_mut().filter(|session| !session.is_over()) {
                session.elapse(elapsed);
            }
        }
        self.take_loads();
        self.take_saved();
        self.thumbnails.poll(&self.library, &self.wake);
    }

    /// How long until the picture changes by itself; `None` if it never will.
    pub fn until_change(&self) -> Option<Duration> {
        let playing = self.session.as_ref().filter(|session| !session.is_over());
        let tick = playing.and_then(|session| session.player.until_next_tick());
        let motion = [tick, self.thumbnails.until_change()]
            .into_iter()
            .filter(|_| !self.transport.is_paused);
        motion.chain([self.notices.until_change()]).flatten().min()
    }

    pub fn is_playing(&self) -> bool {
        !self.transport.is_paused
            && self
                .session
                .as_ref()
                .is_none_or(|session| !session.is_over())
    }

    pub fn item(&self) -> Option<&Item> {
        self.library.items().get(self.selected?)
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_busy()
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub fn tell(&mut self, news: impl ToString) {
        self.notices.tell(news);
    }

    pub fn use_cpu_renderer(&mut self) {
        self.is_on_cpu = true;
    }

    /// Plays the same item, set up and edited alike, from tick 0.
    pub fn command_line(&self) -> Option<String> {
        let session = self.session.as_ref()?;
        Some(command::line(
            &self.library.source,
            &session.item,
            &session.setup,
        ))
    }

    pub fn title(&self) -> String {
        let Some(session) = &self.session else {
            return "retrocel".to_owned();
        };
        let mut states = vec![session.item.clone()];
        states.extend(
            self.transport
                .is_paused
                .then(|| format!("paused at tick {}", session.tick())),
        );
        states.extend(self.notices.problem.is_some().then(|| "error".to_owned()));
        format!("{} - retrocel", states.join(", "))
    }
}

/// The position `places` on in a list of `count`, round its ends.
fn wrapped(position: usize, places: isize, count: usize) -> usize {
    (position as isize + places).rem_euclid(count as isize) as usize
}
