//! The whole state, and what can be read off it.

use std::path::PathBuf;
use std::rc::Rc;

use super::gallery::Gallery;
use super::library::Library;
use super::notices::Notices;
use super::pending::Pending;
use super::save::ExportChoices;
use super::session::Session;
use super::stage::Stage;
use super::thumbnails::Thumbnails;
use super::transport::Transport;
use crate::frontend::Link;
use crate::viewer::host::Host;
use crate::viewer::launch::{Launch, Source};
use crate::{Error, GameOption, Item, Options};

pub struct Viewer {
    pub host: Rc<dyn Host>,
    pub library: Library,
    /// A position among the game's items. The session follows once that item has loaded.
    pub selected: Option<usize>,
    /// The options that the selected item reads.
    pub declared: &'static [GameOption],
    pub session: Option<Session>,
    /// Why the session shows plain blocks in place of its art.
    pub lack: Option<Error>,
    /// What last failed to open, with the options that might open it.
    pub refused: Option<(Source, Vec<GameOption>)>,
    /// A link that waits for the user to open its game.
    pub awaited: Option<Link>,
    pub transport: Transport,
    pub stage: Stage,
    pub gallery: Gallery,
    /// Of items, by position.
    pub thumbnails: Thumbnails,
    /// Of the session's stored frames.
    pub stills: Thumbnails,
    pub notices: Notices,
    pub export_choices: ExportChoices,
    pub output_folder: Option<PathBuf>,
    pub is_on_cpu: bool,
    pub has_quit: bool,
    pub(super) pending: Pending,
}

impl Viewer {
    pub fn is_playing(&self) -> bool {
        let is_over = self.session.as_ref().is_some_and(Session::is_over);
        !self.transport.is_paused && (self.gallery.is_open || !is_over)
    }

    pub fn item(&self) -> Option<&Item> {
        self.library.items().get(self.selected?)
    }

    /// Returns how many hundredths of an archive have been unpacked, while that is under way.
    pub fn unpacked_percent(&self) -> Option<u64> {
        let progress = (self.pending.game.unpacking()).or(self.pending.item.unpacking())?;
        (progress.done * 100).checked_div(progress.total)
    }

    pub fn is_loading(&self) -> bool {
        self.pending.game.is_running() || self.pending.item.is_running()
    }

    /// Those of the load that is under way, or else of the last that succeeded.
    pub fn options(&self) -> &Options {
        (self.pending.options.as_ref()).unwrap_or(&self.library.source.options)
    }

    pub fn reads(&self, option: &str) -> bool {
        self.declared
            .iter()
            .any(|declared| declared.name() == option)
    }

    /// What plays the same item, set up and edited alike.
    pub fn as_launch(&self) -> Launch {
        let session = self.session.as_ref();
        let item = session
            .map(|session| &*session.item)
            .or(self.item().map(Item::name));
        Launch {
            source: self.library.source.clone(),
            item: item.map(str::to_owned),
            setup: session
                .map(|session| session.setup.clone())
                .unwrap_or_default(),
            tick: session
                .map(|session| session.player.tick())
                .unwrap_or_default(),
            is_paused: self.transport.is_paused,
            ..Launch::default()
        }
    }

    pub fn title(&self) -> String {
        let mut states = match &self.session {
            _ if self.gallery.is_open => vec!["gallery".to_owned()],
            Some(session) => session.states(self.transport.is_paused),
            None => return "retrocel".to_owned(),
        };
        states.extend(self.notices.problem.is_some().then(|| "error".to_owned()));
        format!("{} - retrocel", states.join(", "))
    }
}
