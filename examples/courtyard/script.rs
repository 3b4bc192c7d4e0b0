//! The `--script` mode, in which the game plays itself on a simulated clock and checks the result.

use std::time::Duration;

use crate::AppResult;
use crate::assets::{Assets, KNIGHT};
use crate::scene::{Controls, Scene};

/// The time between updates. No game's tick is a multiple of it, so rounding would show as drift.
const UPDATE_INTERVAL: Duration = Duration::from_millis(7);

/// Plays 100 updates, then saves and reloads the scene. Returns whether the game is won.
pub fn play(scene: &mut Scene, assets: &Assets) -> AppResult<bool> {
    for _ in 0..100 {
        let foes = scene.fighters[1..]
            .iter()
            .filter(|it| it.is_alive(&assets.kinds));
        let gaps = foes.map(|foe| foe.state.x - scene.fighters[0].state.x);
        let gap = gaps.min_by(|a, b| a.abs().total_cmp(&b.abs()));
        let controls = Controls {
            heading: gap.filter(|gap| gap.abs() < 150.0).map_or(0.0, f32::signum),
            attack: gap.is_some_and(|gap| gap.abs() < assets.kinds[KNIGHT].reach + 20.0),
            spell: true,
        };
        scene.elapse(assets, UPDATE_INTERVAL, controls)?;
    }
    *scene = Scene::load(assets, &scene.save()?)?;
    let time = scene.progress.time;
    let keeps_time = scene.room.tick() == scene.room.rate().tick_at(time);
    match (
        keeps_time,
        scene.fighters[0].is_alive(&assets.kinds) && time.as_secs() < 120,
    ) {
        (false, _) => Err("the room has drifted".into()),
        (_, false) => Err(format!("the knight has lost after {time:.1?}").into()),
        _ => Ok(scene.progress.is_won),
    }
}
