//! The viewer's whole state, and the queries on it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use super::gallery::Gallery;
use super::history::History;
use super::notices::Notices;
use super::open_game::OpenGame;
use super::pending::{Pending, Purpose};
use super::save::ExportChoices;
use super::session::Session;
use super::stage::Stage;
use super::thumbnails::Thumbnails;
use super::tour::Tour;
use super::transport::Transport;
use crate::frontend::{Link, Moment};
use crate::viewer::host::{Host, ShareText};
use crate::viewer::launch::{Launch, Source};
use crate::{Error, GameOption, Item, Options, Weapon};

pub struct Viewer {
    pub host: Rc<dyn Host>,
    pub opened: OpenGame,
    /// The list's cursor, as a position among the game's items. The session switches to that item
    /// if it loads.
    pub selected: Option<usize>,
    /// The options that the item on the stage reads.
    pub declared: &'static [GameOption],
    /// The item on the stage. This is `None` only if the first item of the game on the command line
    /// did not load.
    pub session: Option<Session>,
    /// The undo history of each item, by the item's name.
    pub(super) histories: HashMap<String, History>,
    pub(super) is_dragging: bool,
    /// Text that is waiting to be copied to the clipboard.
    pub clipboard: Option<String>,
    /// A link that is waiting for the user to open its game.
    pub awaited_link: Option<Link>,
    pub transport: Transport,
    pub stage: Stage,
    /// Whether the stage should show the item without the mod. Like an overlay, this affects only
    /// the view.
    pub(super) wants_original: bool,
    pub tour: Tour,
    pub gallery: Gallery,
    /// The thumbnails of the game's items, by position.
    pub thumbnails: Thumbnails,
    /// The thumbnails of the session's stored frames.
    pub frame_thumbnails: Thumbnails,
    pub notices: Notices,
    pub export_choices: ExportChoices,
    pub output_folder: Option<PathBuf>,
    pub is_on_cpu: bool,
    pub has_quit: bool,
    pub(super) pending: Pending,
}

impl Viewer {
    pub fn is_playing(&self) -> bool {
        let is_running = self
            .session
            .as_ref()
            .is_none_or(|it| it.is_running(self.transport));
        !self.transport.is_paused && (self.gallery.is_open || is_running)
    }

    /// Returns the name of the item on the stage, or else of the selected one.
    pub(super) fn item_name(&self) -> Option<&str> {
        let selected = self.selected.and_then(|it| self.opened.items().get(it));
        (self.session.as_ref().map(Session::item)).or(selected.map(Item::name))
    }

    /// Returns why the stage shows plain blocks in place of the item's art.
    pub fn missing_art(&self) -> Option<&Error> {
        self.session.as_ref()?.loaded.missing_art.as_ref()
    }

    pub fn weapon(&self) -> Option<Weapon> {
        self.options().text("weapon")?.parse().ok()
    }

    /// Returns the percentage of an archive that has been unpacked, while unpacking is in progress.
    pub fn unpacked_percent(&self) -> Option<u64> {
        let progress = (self.pending.game.unpacking()).or(self.pending.item.unpacking())?;
        (progress.done * 100).checked_div(progress.total)
    }

    pub fn is_loading(&self) -> bool {
        self.pending.game.is_running() || self.pending.item.is_running()
    }

    /// Returns the options of the item on the stage, with any change that is still being loaded.
    pub fn options(&self) -> &Options {
        match &self.pending.request {
            Some((Purpose::Adjust | Purpose::Restart | Purpose::History(_), options)) => options,
            _ => self.shown_options(),
        }
    }

    pub(super) fn shown_options(&self) -> &Options {
        (self.session.as_ref()).map_or(&self.opened.source.options, |it| &it.loaded.options)
    }

    pub fn reads(&self, option: &str) -> bool {
        self.declared
            .iter()
            .any(|declared| declared.name() == option)
    }

    /// Returns the launch that describes what the stage shows.
    pub fn as_launch(&self) -> Launch {
        let session = self.session.as_ref();
        Launch {
            source: Source {
                input: self.opened.source.input.clone(),
                options: self.shown_options().clone(),
            },
            item: self.item_name().map(str::to_owned),
            setup: session.map(|it| it.setup.clone()).unwrap_or_default(),
            moment: session.map(Session::moment).unwrap_or_default(),
            is_paused: self.transport.is_paused,
            ..Launch::default()
        }
    }

    /// Returns [`Viewer::as_launch`], but at tick 0 unless playback is paused, so that the value
    /// does not change as time passes.
    pub fn as_stable_launch(&self) -> Launch {
        let launch = self.as_launch();
        match launch.is_paused {
            true => launch,
            false => Launch {
                moment: Moment::default(),
                ..launch
            },
        }
    }

    pub fn share_text(&self) -> ShareText {
        self.host.share_text(&self.as_launch(), &self.opened.game)
    }

    pub fn title(&self) -> String {
        let mut parts = match &self.session {
            _ if self.gallery.is_open => vec!["gallery".to_owned()],
            Some(session) => session.title_parts(self.transport.is_paused),
            None => return "retrocel".to_owned(),
        };
        parts.extend(self.shows_original().then(|| "original".to_owned()));
        parts.extend(self.notices.problem.is_some().then(|| "error".to_owned()));
        format!("{} - retrocel", parts.join(", "))
    }
}
