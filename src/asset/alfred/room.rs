//! A room's sprites as they are stored, and the timers that wake its passers-by.

use std::ops::Range;

use super::record::SpriteRecord;
use super::scene::Scene;
use crate::asset::FrameIndex;
use crate::geometry::Rect;

/// A room, or one sprite alone.
#[derive(Clone, Debug)]
pub(crate) struct RoomLayout {
    /// A sprite that moves off this is hidden.
    pub screen: Rect,
    /// With a background, sprites stand at their screen positions and are clipped to the screen.
    /// Without one, the origin is where the sprite starts.
    pub background: Option<FrameIndex>,
    /// Of two at one depth, the later is on top. Their parts must be unscaled and unflipped.
    pub sprites: Vec<RoomSprite>,
    pub scene: Scene,
}

#[derive(Clone, Debug)]
pub(crate) struct RoomSprite {
    pub record: SpriteRecord,
    /// Its frames among the asset's, through all its sequences, with the origin at their top left.
    pub frames: Range<u32>,
    pub timer: Option<WakeTimer>,
}

/// How the game's clock brings a passer-by back, again and again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WakeTimer {
    /// It fires after the update of this tick, from 1 up to `period`, and each `period` later.
    pub first_tick: u64,
    pub period: u64,
    pub z: u8,
    /// Where it goes, hidden or not. With `None` only a hidden one goes, back to where it began.
    pub x: Option<i16>,
}

impl WakeTimer {
    /// How many ticks after `tick` it next fires; at least one.
    pub(crate) fn ticks_after(&self, tick: u64) -> u64 {
        self.period - (tick % self.period + self.period - self.first_tick) % self.period
    }
}
