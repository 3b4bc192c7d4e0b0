//! Functions that map a canvas pixel to the world, and find the actor there.

use std::mem::MaybeUninit;

use super::boundary::call_with_out;
use super::player::RetrocelPlayer;
use super::render::{RetrocelCamera, camera_or_origin};
use super::state::read;
use super::status::RetrocelStatus;

/// A pixel of the world.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelPoint {
    /// The pixel's column.
    pub x: i32,
    /// The pixel's row.
    pub y: i32,
}

/// Gets the world pixel that is shown at the canvas pixel (x, y), which may lie outside the canvas.
/// `camera` may be NULL, as in retrocel_list_render().
/// Fails only if `out` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_camera_world_at(
    camera: Option<&RetrocelCamera>,
    x: i32,
    y: i32,
    out: Option<&mut MaybeUninit<RetrocelPoint>>,
) -> RetrocelStatus {
    call_with_out(out, || {
        let [x, y] = camera_or_origin(camera).world_at([x, y]).to_array();
        Ok(RetrocelPoint { x, y })
    })
}

/// Gets the index of the topmost actor that draws the world pixel (x, y), or -1 if the pixel is
/// transparent or shows only a background.
/// Fails only if an argument is NULL.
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
