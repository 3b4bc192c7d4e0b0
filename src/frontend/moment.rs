//! A point in an item's playback.

use crate::{Player, Ticks};

/// A tick, and the releases of waiting loops on the way to it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    pub tick: Ticks,
    /// The ticks at which a waiting loop is released.
    pub releases: Vec<Ticks>,
}

impl Moment {
    pub fn at(tick: impl Into<Ticks>) -> Self {
        Self {
            tick: tick.into(),
            releases: Vec::new(),
        }
    }

    /// Moves `player` to this moment, whatever tick it is at.
    pub fn seek(&self, player: &mut Player) {
        player.seek_releasing(self.tick, &self.releases);
    }
}
