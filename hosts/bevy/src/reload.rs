//! Carries a player over to a new version of its asset.

use bevy::prelude::warn;
use retrocel::{AnimationIndex, Asset, Player};

/// Returns a player of `asset` whose state is as close to `earlier` as the asset allows.
pub(crate) fn resumed(earlier: &Player, asset: &Asset) -> Player {
    // Saved bytes hold the whole state, but restore only if the asset's timing is unchanged.
    let restored = Player::from_bytes(asset, &earlier.to_bytes()).ok();
    let keeps_names = |_: &Player| {
        let mut pairs = (earlier.asset().animations().iter()).zip(asset.animations());
        pairs.all(|(old, new)| old.name() == new.name())
    };
    (restored.filter(keeps_names)).unwrap_or_else(|| approximated(earlier, asset))
}

/// Copies the settings of `earlier` one by one. A setting that the new asset cannot accept keeps
/// its default, so those errors are ignored.
fn approximated(earlier: &Player, asset: &Asset) -> Player {
    let mut player = Player::featured(asset);
    player.set_repeat(earlier.repeat());
    player.set_speed(earlier.speed());
    player.set_position(earlier.position());
    player.set_mirrored(earlier.is_mirrored());
    player.set_opacity(earlier.opacity());
    player.set_tint(earlier.tint());
    player.set_transform(earlier.transform());
    player.set_movement_bits(earlier.movement_bits());
    if earlier.rate() != earlier.asset().rate() {
        player.set_rate(earlier.rate());
    }
    let _ = player.set_variant(earlier.variant());
    let counterpart = |animation| counterpart(animation, earlier.asset(), asset);
    let _ = match (earlier.animation(), earlier.actors().next()) {
        (Some(animation), _) => player.play(counterpart(animation)),
        (None, Some(actor)) if earlier.actors().len() == 1 => {
            actor.frame.map_or(Ok(()), |frame| player.show_frame(frame))
        }
        (None, _) => Ok(()),
    };
    player.seek(earlier.tick());
    player.set_reversed(earlier.is_reversed());
    for (animation, repeat) in earlier.queued() {
        let _ = player.queue(counterpart(animation), repeat);
    }
    player
}

/// Returns the matching animation in the new asset. Adding an animation shifts the others' indices,
/// so a name takes precedence over an index.
fn counterpart(animation: AnimationIndex, old: &Asset, new: &Asset) -> AnimationIndex {
    let name_in = |asset: &Asset| Some(asset.animations().get(animation.get())?.name().to_owned());
    let lost_name = name_in(old).filter(|name| Some(name) != name_in(new).as_ref());
    let Some(name) = lost_name.filter(|name| !name.is_empty()) else {
        return animation;
    };
    new.animation_named(&name).unwrap_or_else(|| {
        warn!("the reloaded item has no animation named \"{name}\"");
        animation
    })
}
