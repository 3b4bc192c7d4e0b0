//! Functions that queue animations to play one after another.

use std::mem::MaybeUninit;

use super::boundary::Failure;
use super::player::{RetrocelPlayer, RetrocelRepeat, apply, change, repeat_from_code};
use super::state::read;
use super::status::RetrocelStatus;
use crate::Repeat;

/// A queued animation, which has not started yet.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelQueued {
    /// The animation's index in the asset.
    pub animation: u32,
    /// What the animation will do at its end.
    pub repeat: RetrocelRepeat,
}

/// Queues an animation to play after the current one and any that are already queued. It starts
/// from tick 0 at the moment when the previous one would end or loop, and causes
/// RETROCEL_EVENT_KIND_STARTED. A waiting loop holds up the queue until it is released.
/// retrocel_player_play() and retrocel_player_show_frame() empty the queue.
/// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such animation, and with
/// RETROCEL_STATUS_ARGUMENT if `repeat` is not a RetrocelRepeat.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_queue(
    player: Option<&mut RetrocelPlayer>,
    animation: u32,
    repeat: u32,
) -> RetrocelStatus {
    change(player, |player| {
        Ok(player.queue(animation, repeat_from_code(repeat)?)?)
    })
}

/// Gets one of the queued animations. Index 0 is the next to start.
/// Returns RETROCEL_STATUS_END if `index` is past the last queued animation.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_queued(
    player: Option<&RetrocelPlayer>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelQueued>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        let (animation, repeat) = player.queued().nth(index).ok_or(Failure::End)?;
        Ok(RetrocelQueued {
            animation: animation.0,
            repeat: match repeat {
                Repeat::Loop => RetrocelRepeat::Loop,
                Repeat::Once => RetrocelRepeat::Once,
            },
        })
    })
}

/// Empties a player's queue, and leaves the current animation playing.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_clear_queue(
    player: Option<&mut RetrocelPlayer>,
) -> RetrocelStatus {
    apply(player, |player| player.clear_queue())
}
