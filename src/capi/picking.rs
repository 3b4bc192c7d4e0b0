//! From a pixel of a canvas to the world, and to the actor there.

use std::mem::MaybeUninit;

use super::boundary::answer;
use super::player::RetrocelPlayer;
use super::render::{RetrocelCamera, camera_or_origin};
use super::state::read;
use super::status::RetrocelStatus;

/// A pixel of the world.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelPoint {
    /// Its column.
    pub x: i32,
    /// Its row.
    pub y: i32,
}

/// Gives the pixel of the world under a pixel of the canvas, which may lie outside it.
/// `camera` may be NULL, as for retrocel_list_render().
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_camera_world_at(
    camera: Option<&RetrocelCamera>,
    x: i32,
    y: i32,
    out: Option<&mut MaybeUninit<RetrocelPoint>>,
) -> RetrocelStatus {
    answer(out, || {
        let [x, y] = camera_or_origin(camera).world_at([x, y]).to_array();
        Ok(RetrocelPoint { x, y })
    })
}

/// Gives the topmost actor that draws on a pixel of the world, or -1 for a clear pixel and for
/// a background.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_actor_at(
    player: Option<&RetrocelPlayer>,
    x: i32,
    y: i32,
    out: Option<&mut MaybeUninit<i32>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        Ok(player.actor_at([x, y]).map_or(-1, |actor| actor.0 as i32))
    })
}
