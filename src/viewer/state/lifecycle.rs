//! Starts the viewer, and advances it through time.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::gallery::Gallery;
use super::job::Job;
use super::loaded::{Loaded, load_for_gallery};
use super::notices::Notices;
use super::open_game::OpenGame;
use super::pending::Pending;
use super::session::Session;
use super::stage::Stage;
use super::thumbnail::{Thumbnail, ThumbnailRequest};
use super::thumbnails::{ThumbnailLoader, Thumbnails};
use super::transport::Transport;
use super::viewer::Viewer;
use crate::frontend::moves;
use crate::viewer::host::Host;
use crate::viewer::launch::Launch;
use crate::{FrameIndex, Result};

/// The number of items that one job checks for movement.
const CHECKED_AT_ONCE: usize = 64;
/// The gallery redraws at most this often, because its hundreds of thumbnails all change at
/// different moments.
const GALLERY_INTERVAL: Duration = Duration::from_millis(33);

impl Viewer {
    /// Opens the game and loads its first item. An item that `launch` names, or a game's only item,
    /// must load. Otherwise a first item that fails to load is only reported in the window.
    pub fn launch(launch: Launch, host: Rc<dyn Host>) -> Result<Self> {
        let opened = OpenGame::open(launch.source)?;
        let is_open_ended = launch.item.is_none() && !launch.setup.chooses_what_plays();
        let mut viewer = Self {
            gallery: Gallery::new(is_open_ended && opened.starts_in_gallery()),
            opened,
            selected: None,
            declared: &[],
            session: None,
            histories: Default::default(),
            is_dragging: false,
            clipboard: None,
            awaited_link: None,
            transport: Transport {
                is_paused: launch.is_paused,
                ..Transport::default()
            },
            stage: Stage::new(&launch.look),
            wants_original: false,
            tour: Default::default(),
            thumbnails: Thumbnails::default(),
            frame_thumbnails: Thumbnails::default(),
            notices: Notices::default(),
            export_choices: Default::default(),
            output_folder: host.output_folder(),
            is_on_cpu: false,
            has_quit: false,
            pending: Pending::default(),
            host,
        };
        let opened = &viewer.opened;
        let first = opened
            .matches
            .first()
            .map(|&item| opened.items()[item].name().to_owned());
        let is_required = launch.item.is_some() || opened.items().len() == 1;
        let Some(name) = launch.item.or(first) else {
            viewer.notices.problem = Some("There is no item in it.".to_owned());
            return Ok(viewer);
        };
        (viewer.selected, viewer.declared) =
            (opened.position_of(&name), opened.game.options_of(&name));
        match Loaded::new(&opened.game, &name, opened.source.options.clone()) {
            Ok(loaded) => {
                viewer.show_changed(Session::new(loaded, launch.setup, launch.moment)?);
                // Showing a new item fitted the stage, which discarded any framing that the flags
                // asked for.
                viewer.stage = Stage::new(&launch.look);
            }
            Err(error) if is_required => return Err(error),
            Err(error) => viewer.notices.report(&error),
        }
        viewer.watch_files_read();
        Ok(viewer)
    }

    /// Advances time, and collects finished background work. The cost does not grow with `elapsed`.
    pub fn elapse(&mut self, elapsed: Duration) {
        self.notices.elapse(elapsed);
        if self.is_playing() {
            self.thumbnails.time += elapsed;
            if let Some(session) = self.session.as_mut().filter(|_| !self.gallery.is_open) {
                session.elapse(elapsed, self.transport);
            }
        }
        self.take_dialog_result();
        self.take_loads();
        self.take_saved();
        self.load_thumbnails();
        self.check_movement();
        self.compare_items();
    }

    /// Returns how long it is until the picture changes by itself, or `None` if it never will.
    pub fn until_change(&self) -> Option<Duration> {
        let thumbnails = self.thumbnails.until_change();
        let until_tick = |session: &Session| {
            let mut player = session.player.clone();
            player.set_speed(self.transport.speed.factor());
            player.until_next_tick()
        };
        let motion = match self.gallery.is_open {
            _ if !self.is_playing() => [None, None],
            true => [None, thumbnails.map(|wait| wait.max(GALLERY_INTERVAL))],
            false => [self.session.as_ref().and_then(until_tick), thumbnails],
        };
        motion
            .into_iter()
            .chain([self.notices.until_change()])
            .flatten()
            .min()
    }

    fn load_thumbnails(&mut self) {
        let (opened, options) = (&self.opened, self.shown_options().clone());
        self.thumbnails.poll(&*self.host, || -> ThumbnailLoader {
            let (game, options) = (opened.game.clone(), options.clone());
            Arc::new(move |item, request| {
                Ok(Thumbnail::of_item(
                    &load_for_gallery(&game, item, &options)?,
                    request,
                ))
            })
        });
        if let Some(session) = &self.session {
            self.frame_thumbnails
                .poll(&*self.host, || -> ThumbnailLoader {
                    let player = session.player.clone();
                    Arc::new(move |frame, request: ThumbnailRequest| {
                        Thumbnail::of_frame(&player, FrameIndex(frame as u32), request)
                    })
                });
        }
    }

    /// Checks in the background which items move, while the filter asks for only those.
    fn check_movement(&mut self) {
        if let Some(findings) = self.pending.movement_check.finished() {
            self.opened.note_movement(findings);
        }
        if !self.opened.filter.wants_movement || self.pending.movement_check.is_running() {
            return;
        }
        let items: Vec<_> = self
            .opened
            .unchecked_for_movement()
            .take(CHECKED_AT_ONCE)
            .collect();
        if !items.is_empty() {
            let (game, options) = (self.opened.game.clone(), self.shown_options().clone());
            let try_item = move |item: usize| {
                let loaded = load_for_gallery(&game, item, &options);
                (item, loaded.is_ok_and(|asset| moves(&asset)))
            };
            self.pending.movement_check = Job::start(&*self.host, move || {
                items.into_iter().map(try_item).collect()
            });
        }
    }
}
