//! Starting, and the passing of time.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::film::{Brief, Film, moves};
use super::gallery::Gallery;
use super::job::Job;
use super::library::{self, Library};
use super::notices::Notices;
use super::pending::Pending;
use super::session::Session;
use super::stage::Stage;
use super::thumbnails::{Shooter, Thumbnails};
use super::transport::Transport;
use super::viewer::Viewer;
use crate::viewer::host::Host;
use crate::viewer::launch::Launch;
use crate::{FrameIndex, Result};

/// How many items one job tries for movement.
const SURVEYED_AT_ONCE: usize = 64;
/// Hundreds of films change at different moments, and are shown in step at this pace.
const GALLERY_FRAME: Duration = Duration::from_millis(33);

impl Viewer {
    /// What `launch` names must load; of a whole game, a bad first item is only shown as such.
    pub fn launch(launch: Launch, host: Rc<dyn Host>) -> Result<Self> {
        let library = Library::open(launch.source)?;
        let is_open_ended = launch.item.is_none() && !launch.setup.chooses_what_plays();
        let mut viewer = Self {
            gallery: Gallery::new(is_open_ended && library.has_no_clear_start()),
            library,
            selected: None,
            declared: &[],
            session: None,
            lack: None,
            refused: None,
            awaited: None,
            transport: Transport {
                is_paused: launch.is_paused,
                ..Transport::default()
            },
            stage: Stage::new(&launch.look),
            thumbnails: Thumbnails::default(),
            stills: Thumbnails::default(),
            notices: Notices::default(),
            export_choices: Default::default(),
            output_folder: host.output_folder(),
            is_on_cpu: false,
            has_quit: false,
            pending: Pending::default(),
            host,
        };
        let library = &viewer.library;
        let first = library
            .matches
            .first()
            .map(|&item| library.items()[item].name().to_owned());
        let is_required = launch.item.is_some() || library.items().len() == 1;
        let Some(name) = launch.item.or(first) else {
            viewer.select_first();
            return Ok(viewer);
        };
        (viewer.selected, viewer.declared) =
            (library.position_of(&name), library.game.options_of(&name));
        match library::load_for_stage(&library.game, &name, &library.source.options) {
            Ok(loaded) => {
                let mut session =
                    Session::new(name, &loaded.asset, launch.setup, viewer.transport)?;
                session.seek(launch.tick.0);
                session.city = loaded.city;
                (viewer.session, viewer.lack) = (Some(session), loaded.lack);
            }
            Err(error) if is_required => return Err(error),
            Err(error) => viewer.notices.report(&error),
        }
        viewer.watch_what_was_read();
        Ok(viewer)
    }

    /// Lets time pass, at a cost that does not grow with it, and takes in finished work.
    pub fn elapse(&mut self, elapsed: Duration) {
        self.notices.elapse(elapsed);
        if !self.transport.is_paused {
            self.thumbnails.time += elapsed;
            let is_running = |session: &&mut Session| !self.gallery.is_open && session.is_running();
            if let Some(session) = self.session.as_mut().filter(is_running) {
                session.elapse(elapsed);
            }
        }
        self.take_answer();
        self.take_loads();
        self.take_saved();
        self.shoot_thumbnails();
        self.survey();
    }

    /// How long until the picture changes by itself; `None` if it never will.
    pub fn until_change(&self) -> Option<Duration> {
        let films = self.thumbnails.until_change();
        let motion = match self.session.as_ref().filter(|session| session.is_running()) {
            _ if self.transport.is_paused => [None, None],
            _ if self.gallery.is_open => [None, films.map(|wait| wait.max(GALLERY_FRAME))],
            playing => [
                playing.and_then(|session| session.player.until_next_tick()),
                films,
            ],
        };
        motion
            .into_iter()
            .chain([self.notices.until_change()])
            .flatten()
            .min()
    }

    fn shoot_thumbnails(&mut self) {
        let library = &self.library;
        self.thumbnails.poll(&*self.host, || -> Shooter {
            let (game, options) = (library.game.clone(), library.source.options.clone());
            Arc::new(move |item, brief| {
                let loaded = library::load_for_gallery(&game, item, &options)?;
                Ok(Film::of_item(&loaded.asset, brief))
            })
        });
        if let Some(session) = &self.session {
            self.stills.poll(&*self.host, || -> Shooter {
                let player = session.player.clone();
                Arc::new(move |frame, brief: Brief| {
                    Film::of_frame(&player, FrameIndex(frame as u32), brief)
                })
            });
        }
    }

    /// Finds out which items move, for as long as only those are wanted.
    fn survey(&mut self) {
        if let Some(findings) = self.pending.survey.finished() {
            self.library.note_movement(findings);
        }
        if !self.library.filter.wants_movement || self.pending.survey.is_running() {
            return;
        }
        let items: Vec<_> = self.library.unsurveyed().take(SURVEYED_AT_ONCE).collect();
        if !items.is_empty() {
            let (game, options) = (
                self.library.game.clone(),
                self.library.source.options.clone(),
            );
            let try_item = move |item: usize| {
                let loaded = library::load_for_gallery(&game, item, &options);
                (item, loaded.is_ok_and(|loaded| moves(&loaded.asset)))
            };
            self.pending.survey = Job::start(&*self.host, move || {
                items.into_iter().map(try_item).collect()
            });
        }
    }
}
