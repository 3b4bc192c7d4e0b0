//! `--script`: the scene plays itself on a clock of its own, and the result is checked.

use std::time::Duration;

use crate::Outcome;
use crate::scene::{Controls, Scene};

/// No game's tick is a whole number of these.
const STEP: Duration = Duration::from_millis(7);
const STEPS_PER_FRAME: u32 = 20;
const TIME_LIMIT: Duration = Duration::from_secs(60);
const SWORD_REACH: f32 = 48.0;

#[derive(Default)]
pub struct Script {
    played: Duration,
}

impl Script {
    /// Plays one frame's worth, and says whether the game is over and as it should be.
    pub fn play(&mut self, scene: &mut Scene) -> Outcome<bool> {
        for _ in 0..STEPS_PER_FRAME {
            scene.elapse(STEP, controls(scene))?;
            self.played += STEP;
        }
        let (tally, played) = (scene.tally, self.played);
        if !tally.cat_has_crossed && played < TIME_LIMIT {
            return Ok(false);
        }
        println!("After {played:.1?}: {tally:?}");
        let room_tick = scene.room.rate().tick_at(played);
        let checks = [
            (scene.golem.hearts == 0, "the golem should have fallen"),
            (scene.knight.hearts > 0, "the knight should still stand"),
            (tally.cuts > 0, "the sword should have landed"),
            (tally.wounds > 0, "a fist should have landed"),
            (tally.burns > 0, "the fire should have burnt"),
            (tally.cat_has_crossed, "the cat should have crossed"),
            (scene.room.tick() == room_tick, "the room should keep time"),
        ];
        match checks.into_iter().find(|(holds, _)| !holds) {
            Some((_, failure)) => Err(failure.into()),
            None => Ok(true),
        }
    }
}

fn controls(scene: &Scene) -> Controls {
    let (fighting, gap) = (scene.golem.hearts > 0, scene.golem.x - scene.knight.x);
    Controls {
        left: fighting && gap < -SWORD_REACH,
        right: fighting && gap > SWORD_REACH,
        attack: fighting && gap.abs() <= SWORD_REACH,
        spell: fighting && !scene.mage.is_charged(),
    }
}
