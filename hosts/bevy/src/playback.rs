//! The systems that start players and advance them.

use bevy::prelude::*;
use retrocel::Ticks;

use crate::{RetrocelAsset, RetrocelEvent, RetrocelSprite};

pub(crate) fn advance(
    time: Res<Time<Virtual>>,
    mut sprites: Query<(Entity, &mut RetrocelSprite)>,
    mut commands: Commands,
) {
    let mut events = Vec::new();
    for (entity, mut sprite) in &mut sprites {
        let Some(player) = sprite.bypass_change_detection().player_mut() else {
            continue;
        };
        let report = |event| events.push(RetrocelEvent::new(entity, event));
        // A fraction of a tick changes no picture.
        if player.elapse_with(time.delta(), report) != Ticks(0) {
            sprite.set_changed();
        }
    }
    if !events.is_empty() {
        commands.queue(|world: &mut World| {
            world.write_message_batch(events.iter().copied());
            events.into_iter().for_each(|event| world.trigger(event));
        });
    }
}

/// Gives each sprite its asset when that loads, and again when it is replaced.
pub(crate) fn follow_assets(
    assets: Res<Assets<RetrocelAsset>>,
    mut sprites: Query<(Entity, &mut RetrocelSprite)>,
) {
    for (entity, mut sprite) in &mut sprites {
        if let Some(asset) = assets.get(sprite.handle())
            && !sprite.plays(asset)
            && let Err(error) = sprite.set_asset(asset)
        {
            error!("the setup of the RetrocelSprite on {entity} failed: {error}");
        }
    }
}
