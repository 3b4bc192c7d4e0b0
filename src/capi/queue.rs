//! Animations that follow one another.

use std::mem::MaybeUninit;

use super::boundary::Failure;
use super::player::{RetrocelPlayer, RetrocelRepeat, apply, change, chosen_repeat};
use super::state::read;
use super::status::RetrocelStatus;
use crate::Repeat;

/// An animation that has yet to start.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelQueued {
    /// Its position in the asset.
    pub animation: u32,
    /// What it will do at its end.
    pub repeat: RetrocelRepeat,
}

/// Adds an animation, with its RetrocelRepeat, to play after the current one and any that are
/// queued. It starts from tick 0 where the one before would end or loop, with no time lost, and
/// RETROCEL_EVENT_KIND_STARTED announces it. A waiting loop holds the queue until it is released.
/// retrocel_player_play() and retrocel_player_show_frame() empty the queue.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_queue(
    player: Option<&mut RetrocelPlayer>,
    animation: u32,
    repeat: u32,
) -> RetrocelStatus {
    change(player, |player| {
        Ok(player.queue(animation, chosen_repeat(repeat)?)?)
    })
}

/// Lists the animations that have yet to start, the next one first.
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
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_clear_queue(
    player: Option<&mut RetrocelPlayer>,
) -> RetrocelStatus {
    apply(player, |player| player.clear_queue())
}
