//! `--script`: the game plays itself on a clock of its own, and the result is checked.

use std::time::Duration;

use crate::Outcome;
use crate::cast::{Cast, KNIGHT};
use crate::scene::{Controls, Scene};

/// No game's tick is a whole number of these.
const STEP: Duration = Duration::from_millis(7);

/// Plays one frame's worth, and says whether the game is won. Each frame goes through a save.
pub fn play(scene: &mut Scene, cast: &Cast) -> Outcome<bool> {
    for _ in 0..100 {
        let foes = scene.fighters[1..]
            .iter()
            .filter(|it| it.is_alive(&cast.kinds));
        let gaps = foes.map(|foe| foe.stats.x - scene.fighters[0].stats.x);
        let gap = gaps.min_by(|a, b| a.abs().total_cmp(&b.abs()));
        let controls = Controls {
            heading: gap.filter(|gap| gap.abs() < 150.0).map_or(0.0, f32::signum),
            attack: gap.is_some_and(|gap| gap.abs() < cast.kinds[KNIGHT].reach + 20.0),
            spell: true,
        };
        scene.elapse(cast, STEP, controls)?;
    }
    *scene = Scene::load(cast, &scene.save()?)?;
    let time = scene.progress.time;
    let keeps_time = scene.room.tick() == scene.room.rate().tick_at(time);
    match (
        keeps_time,
        scene.fighters[0].is_alive(&cast.kinds) && time.as_secs() < 120,
    ) {
        (false, _) => Err("the room has drifted".into()),
        (_, false) => Err(format!("the knight has lost after {time:.1?}").into()),
        _ => Ok(scene.progress.is_won),
    }
}
