//! The timeline under the stage, which lays out steps by their length in ticks.

use std::ops::Range;

use super::session::Session;
use crate::{Animation, AnimationIndex, FrameIndex, Mark};

/// A timeline that is made by playing shows at most this many ticks, so that its frames stay wide
/// enough to see.
const MAX_PAGE_TICKS: u64 = 320;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// The ticks that the block covers, counted from the timeline's left edge.
    pub ticks: Range<u64>,
    pub animation: AnimationIndex,
    pub step: u32,
    pub frame: Option<FrameIndex>,
    pub mark: Option<Mark>,
    /// Whether the sprite is hidden, or playback never reaches this step.
    pub is_unseen: bool,
}

pub struct Timeline {
    pub blocks: Vec<Block>,
    pub length: u64,
    pub playhead: u64,
    /// The tick at the left edge.
    pub first_tick: u64,
}

impl Session {
    pub fn timeline(&self) -> Timeline {
        match self.stored_animation() {
            Some(animation) => self.stored_strip(animation),
            None => self.played_strip(),
        }
    }

    /// Goes to a position on the timeline, and releases any waiting loop that lies before it.
    pub fn scrub(&mut self, place: u64) {
        let Timeline {
            blocks,
            length,
            first_tick,
            ..
        } = self.timeline();
        let reachable = blocks
            .iter()
            .rfind(|block| !block.is_unseen)
            .map_or(0, |block| block.ticks.end);
        if self.stored_animation().is_none() {
            return self.seek(first_tick.saturating_add(place.min(length - 1)));
        }
        let place = place.min(reachable.saturating_sub(1));
        self.rewind();
        for wait in blocks
            .iter()
            .filter(|block| block.mark == Some(Mark::Wait) && block.ticks.end <= place)
        {
            self.seek(wait.ticks.end);
            self.release();
        }
        self.seek(place);
    }

    /// Returns the animation, if its steps fully describe what plays. They do not for sprites that
    /// move or colours that cycle.
    fn stored_animation(&self) -> Option<&Animation> {
        let has_steps =
            |animation: &&Animation| animation.steps().len() > 1 && animation.duration().0 > 0;
        self.animation()
            .filter(has_steps)
            .filter(|_| self.record().is_none() && !self.is_swing() && self.setup.frame.is_none())
    }

    fn stored_strip(&self, animation: &Animation) -> Timeline {
        let current = self.actor().expect("an animation has an actor");
        let (mut blocks, mut length, mut is_unseen) = (Vec::new(), 0, false);
        for (position, step) in (0..).zip(animation.steps()) {
            let ticks = length..length + step.duration().0;
            length = ticks.end;
            let (frame, mark) = (step.frame(), step.mark());
            blocks.push(Block {
                ticks,
                animation: current.animation,
                step: position,
                frame,
                mark,
                is_unseen,
            });
            is_unseen |= mark == Some(Mark::LoopEnd);
        }
        // Every step ends in an event, unless playback has stopped on it.
        let ticks = &blocks[current.step.get()].ticks;
        let mut ends_at = None;
        self.player
            .clone()
            .advance_with(ticks.end - ticks.start, |event| {
                _ = ends_at.get_or_insert(event.tick.0)
            });
        let playhead = ticks
            .end
            .saturating_sub(ends_at.map_or(1, |tick| tick - self.tick()));
        Timeline {
            blocks,
            length,
            playhead,
            first_tick: 0,
        }
    }

    fn played_strip(&self) -> Timeline {
        let length = self.loop_ticks.min(MAX_PAGE_TICKS);
        let playhead = self.tick() % length;
        let first_tick = self.tick() - playhead;
        let mut blocks: Vec<Block> = Vec::new();
        let mut player = self.at(first_tick);
        for place in 0..length {
            if place == playhead {
                player = self.player.clone();
            }
            let Some(actor) = self.actor_of(&player) else {
                break;
            };
            let (animation, step, is_unseen) = (actor.animation, actor.step.0, !actor.visible);
            match blocks.last_mut() {
                Some(last)
                    if (last.animation, last.step, last.is_unseen)
                        == (animation, step, is_unseen) =>
                {
                    last.ticks.end += 1
                }
                _ => blocks.push(Block {
                    ticks: place..place + 1,
                    animation,
                    step,
                    frame: actor.frame,
                    mark: None,
                    is_unseen,
                }),
            }
            player.advance(1);
        }
        Timeline {
            blocks,
            length,
            playhead,
            first_tick,
        }
    }
}
