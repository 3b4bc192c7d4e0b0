//! Places Alfred in a room and walks him. His position and destination are stored in the item's
//! options.

use glam::Vec2;

use super::pending::Purpose;
use super::session::Session;
use super::viewer::Viewer;
use crate::{Actor, AssetKind};

impl Session {
    /// Returns Alfred, if he is in this room. He is the only actor without a record.
    pub fn alfred(&self) -> Option<Actor> {
        let last = self
            .player
            .actors()
            .last()
            .filter(|actor| actor.record.is_none());
        last.filter(|_| self.asset().kind() == AssetKind::Room)
    }
}

impl Viewer {
    pub fn can_place_alfred(&self) -> bool {
        self.reads("alfred")
    }

    pub fn has_alfred(&self) -> bool {
        self.options().text("alfred").is_some()
    }

    pub(super) fn toggle_alfred(&mut self) {
        if let Some(session) = self.session.as_ref().filter(|_| self.can_place_alfred()) {
            let room = (!self.has_alfred()).then(|| session.asset());
            self.load_with(self.options().clone().with_alfred(room), Purpose::Adjust);
        }
    }

    /// Walks Alfred to a point of the world. A walk starts at tick 0, so the room restarts.
    pub(super) fn walk_to(&mut self, point: Vec2) {
        let Some(session) = self.session.as_ref().filter(|_| self.can_place_alfred()) else {
            return;
        };
        if let Some(alfred) = session.alfred() {
            let point = point.with_x(if session.player.is_mirrored() {
                -point.x
            } else {
                point.x
            });
            let options = self
                .options()
                .clone()
                .with_walk_to(alfred, point.floor().as_ivec2());
            self.load_with(options, Purpose::Restart);
        }
    }
}
