//! A room's sprites as they are stored, and the timers that wake its passers-by.

use std::ops::Range;

use super::record::SpriteRecord;
use super::scene::Scene;
use crate::asset::FrameIndex;
use crate::geometry::Rect;

/// A room, or one sprite alone.
#[derive(Clone, Debug)]
pub(crate) struct RoomLayout {
    /// The game's screen. A sprite that moves off it is hidden.
    pub screen: Rect,
    /// The room's background. If there is one, sprites are drawn at their screen positions and
    /// clipped to the screen. Otherwise the item's origin is where the sprite starts.
    pub background: Option<FrameIndex>,
    /// The sprites, whose parts must be unscaled and unflipped. Of two at the same depth, the later
    /// is on top.
    pub sprites: Vec<RoomSprite>,
    pub scene: Scene,
}

#[derive(Clone, Debug)]
pub(crate) struct RoomSprite {
    pub record: SpriteRecord,
    /// The range of the asset's frames that all of the sprite's sequences use. Each frame's origin
    /// is its top-left corner.
    pub frames: Range<u32>,
    pub timer: Option<WakeTimer>,
}

/// The timer by which the game periodically brings a passer-by back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WakeTimer {
    /// The tick after whose update the timer first fires, from 1 to `period`. It fires again every
    /// `period` ticks.
    pub first_tick: u64,
    pub period: u64,
    pub z: u8,
    /// The x position that the sprite is moved to, whether or not it is hidden. If this is `None`,
    /// only a hidden sprite is moved, back to where it began.
    pub x: Option<i16>,
}

impl WakeTimer {
    /// Returns how many ticks after `tick` the timer next fires, which is at least one.
    pub(crate) fn ticks_after(&self, tick: u64) -> u64 {
        self.period - (tick % self.period + self.period - self.first_tick) % self.period
    }
}
