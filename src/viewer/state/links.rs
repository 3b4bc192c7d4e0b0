//! Following a link, which may have to wait for its game.

use super::library::Library;
use super::pending::Visit;
use super::session::Session;
use super::transport::Transport;
use super::viewer::Viewer;
use crate::frontend::Link;
use crate::viewer::launch::Source;
use crate::{Asset, Result};

impl Viewer {
    pub fn follow(&mut self, link: Link) {
        self.awaited = None;
        if self.library.is_meant_by(&link) {
            self.selected = self.library.position_of(&link.item);
            (self.gallery.is_open, self.transport.is_paused) = (false, link.is_paused);
            let options = link.laid_over(self.library.source.options.clone());
            self.start_loading(link.item.clone(), options);
            self.pending.link = Some(link);
        } else {
            if link.game.is_none() {
                self.open(Visit::First, Source::default());
            }
            self.awaited = Some(link);
        }
    }
}

impl Library {
    pub(super) fn is_meant_by(&self, link: &Link) -> bool {
        link.game.as_deref() == self.source.input.as_ref().map(|_| self.game.title())
    }
}

impl Session {
    pub(super) fn linked(link: Link, asset: &Asset, transport: Transport) -> Result<Self> {
        let mut session = Self::new(link.item, asset, link.setup, transport)?;
        session.seek(link.tick.0);
        Ok(session)
    }
}
