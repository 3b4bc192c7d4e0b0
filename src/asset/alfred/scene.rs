//! What the game shows in a room besides its stored sprites. All of it depends only on the tick.

use glam::IVec3;

use crate::asset::{AnimationIndex, DerivedFrame, StepIndex};
use crate::geometry::Rect;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scene {
    /// Whether sprites show where the game's next redraw puts them, one move ahead of their
    /// records.
    pub shows_redraw: bool,
    /// The pictures that are drawn on the background, in paint order.
    pub stickers: Vec<DerivedFrame>,
    pub speaker: Option<Speaker>,
    pub hero: Option<Hero>,
    pub walk_boxes: Vec<Rect>,
}

/// A sprite whose record is paused while its talk frames are drawn in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Speaker {
    pub sprite: usize,
    /// One frame for each tick, repeating. There is at least one.
    pub frames: Vec<DerivedFrame>,
}

impl Speaker {
    pub fn frame_at(&self, tick: u64) -> DerivedFrame {
        self.frames[(tick % self.frames.len() as u64) as usize]
    }
}

/// Alfred, who is the room's last actor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hero {
    /// One pose for each tick. After the last, the poses from `loop_start` onwards repeat. There is
    /// at least one of those.
    pub poses: Vec<HeroPose>,
    pub loop_start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct HeroPose {
    pub animation: AnimationIndex,
    pub step: StepIndex,
    /// Alfred's left edge, the row below his feet, and his depth.
    pub position: IVec3,
    /// The frame to draw, with its origin at `position`.
    pub frame: DerivedFrame,
}

impl Hero {
    pub fn loop_ticks(&self) -> u64 {
        (self.poses.len() - self.loop_start) as u64
    }

    pub fn pose_at(&self, tick: u64) -> HeroPose {
        let looped = tick.checked_sub(self.loop_start as u64);
        self.poses[looped.map_or(tick as usize, |it| {
            self.loop_start + (it % self.loop_ticks()) as usize
        })]
    }
}

impl Scene {
    /// Returns whether Alfred or a speaker changes at any time after `tick`.
    pub fn moves_after(&self, tick: u64) -> bool {
        let hero_moves = |hero: &Hero| hero.loop_ticks() > 1 || tick < hero.loop_start as u64;
        self.hero.as_ref().is_some_and(hero_moves)
            || self.speaker.as_ref().is_some_and(|it| it.frames.len() > 1)
    }
}
