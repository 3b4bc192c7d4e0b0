//! Finds out whether an item moves at all.

use crate::render::reduce::{Downscaler, Zoom};
use crate::{Asset, DrawList, Player, Step};

/// Returns whether any animation changes its picture or, failing that, whether the colours change.
pub fn moves(asset: &Asset) -> bool {
    /// The number of ticks to try, which is enough for a colour that changes only every few ticks.
    const TICKS_TRIED: u64 = 32;
    let look = |step: &Step| (step.frame(), step.offset());
    let has_changes = asset.animations().iter().any(|animation| {
        let steps = animation.steps();
        steps.len() > 1
            && (asset.has_skeleton() || steps.iter().any(|step| look(step) != look(&steps[0])))
    });
    has_changes || {
        let mut player = Player::new(asset);
        let view = player.natural_view();
        let zoom = Zoom::one_in(view.size().max_element().div_ceil(1024));
        let downscaler = Downscaler {
            zoom,
            max_samples: 1,
            backdrop: [0; 4],
        };
        let ticks = 0..player.loop_ticks().0.min(TICKS_TRIED);
        let mut pictures = ticks.map(|tick| {
            let mut list = DrawList::new();
            player.seek(tick);
            player.draw(&mut list);
            downscaler.draw(&list, view.min(), zoom.of(view.size()))
        });
        let first = pictures.next();
        pictures.any(|picture| Some(picture) != first)
    }
}
