//! Functions that read a player's settings, actors, hitboxes and bounds.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::asset::frame_or_none;
use super::boundary::{Failure, Outcome, call_with_out, non_null, text};
use super::player::RetrocelPlayer;
use super::status::RetrocelStatus;
use crate::{Player, Rect};

/// A rectangle of whole pixels.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelRect {
    /// The x of the left edge.
    pub x: i32,
    /// The y of the top edge.
    pub y: i32,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
}

impl From<Rect> for RetrocelRect {
    fn from(rect: Rect) -> Self {
        Self {
            x: rect.min().x,
            y: rect.min().y,
            width: rect.size().x,
            height: rect.size().y,
        }
    }
}

/// A player's position in time and in the world, and its main settings.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelPlayerInfo {
    /// The number of ticks since the animation started.
    pub tick: u64,
    /// The factor by which elapsed time is scaled.
    pub speed: f64,
    /// The x of the item's origin in the world.
    pub x: i32,
    /// The y of the item's origin in the world.
    pub y: i32,
    /// The variant (set of colours) in use.
    pub variant: u32,
    /// The number of actors. It is 1 except in a room, a composite scene or a weapon swing.
    pub actor_count: u32,
    /// Whether the player is mirrored.
    pub mirrored: bool,
    /// Whether the player is in a loop that waits for retrocel_player_release().
    pub waiting: bool,
    /// Whether every actor has stopped changing by itself. Colours may still cycle.
    pub ended: bool,
}

/// The state of an actor, which is one of the independently animated things in a player.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelActor {
    /// The index of the actor's animation, or of its current sequence.
    pub animation: u32,
    /// The index of the current step within that animation.
    pub step: u32,
    /// The stored frame that goes with the step, or -1 if there is none.
    pub frame: i32,
    /// The game's own x, y and z. They are a step's offset, or a sprite's position on the screen
    /// and its depth.
    pub position: [i32; 3],
    /// The x and y of the frame's origin in the world.
    pub origin: [i32; 2],
    /// Whether the actor is shown. It is false for a hidden sprite.
    pub visible: bool,
}

/// A box that a game tests for hits.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelHitbox {
    /// The box's rectangle in the world.
    pub rect: RetrocelRect,
    /// Whether the file says what the box is for, which only skeletons do. If not, `deals_damage`
    /// and `takes_damage` are false.
    pub has_roles: bool,
    /// Whether the box deals damage.
    pub deals_damage: bool,
    /// Whether the box takes damage.
    pub takes_damage: bool,
}

/// A joint of a skeleton.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelJoint {
    /// The joint's x in the world.
    pub x: f32,
    /// The joint's y in the world.
    pub y: f32,
    /// The index of the parent joint, or -1 for a root.
    pub parent: i32,
}

pub(super) fn read<T>(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<T>>,
    body: impl FnOnce(&Player) -> Outcome<T>,
) -> RetrocelStatus {
    call_with_out(out, || body(&non_null(player, "player")?.0))
}

/// Gets a player's position in time and in the world, and its main settings.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_info(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<RetrocelPlayerInfo>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        Ok(RetrocelPlayerInfo {
            tick: player.tick().0,
            speed: player.speed().factor(),
            x: player.position().x,
            y: player.position().y,
            variant: player.variant().0,
            actor_count: player.actors().len() as u32,
            mirrored: player.is_mirrored(),
            waiting: player.is_waiting(),
            ended: player.has_ended(),
        })
    })
}

/// Gets the index of the current animation, or -1 if a still frame is shown. For a single Alfred
/// Pelrock sprite this is the current sequence, which changes by itself.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_animation(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<i32>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        Ok(player.animation().map_or(-1, |index| index.0 as i32))
    })
}

/// Gets whether a player is playing backwards.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_is_reversed(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<bool>>,
) -> RetrocelStatus {
    read(player, out, |player| Ok(player.is_reversed()))
}

/// Gets one of a player's actors, which are in stored order.
/// Returns RETROCEL_STATUS_END if `index` is past the last actor.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_actor(
    player: Option<&RetrocelPlayer>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelActor>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        let actor = player.actors().nth(index).ok_or(Failure::End)?;
        Ok(RetrocelActor {
            animation: actor.animation.0,
            step: actor.step.0,
            frame: frame_or_none(actor.frame),
            position: actor.position.to_array(),
            origin: actor.origin.to_array(),
            visible: actor.visible,
        })
    })
}

/// Gets a field of an Alfred Pelrock sprite. retrocel_player_set_field() lists the names.
/// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such sprite, and with
/// RETROCEL_STATUS_ARGUMENT if the field is unknown or the item has no fields.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_player_field(
    player: Option<&RetrocelPlayer>,
    actor: u32,
    field: *const c_char,
    out: Option<&mut MaybeUninit<i32>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let field = unsafe { text(field, "field") }?.parse()?;
        let absent = || Failure::not_found(format_args!("there is no sprite {actor}"));
        let actor = player.actors().nth(actor as usize).ok_or_else(absent)?;
        let value = actor.record.and_then(|record| record.get(field));
        value.ok_or_else(|| Failure::argument("only Alfred Pelrock's sprites have fields"))
    })
}

/// Gets one of the hitboxes that apply at the current tick, which are in stored order.
/// Returns RETROCEL_STATUS_END if `index` is past the last hitbox.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_hitbox(
    player: Option<&RetrocelPlayer>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelHitbox>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        let hitbox = player.hitboxes().nth(index).ok_or(Failure::End)?;
        Ok(RetrocelHitbox {
            rect: hitbox.rect().into(),
            has_roles: hitbox.deals_damage().is_some(),
            deals_damage: hitbox.deals_damage() == Some(true),
            takes_damage: hitbox.takes_damage() == Some(true),
        })
    })
}

/// Gets one joint of a player's skeleton. A player without a skeleton has no joints.
/// Returns RETROCEL_STATUS_END if `index` is past the last joint.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_joint(
    player: Option<&RetrocelPlayer>,
    index: usize,
    out: Option<&mut MaybeUninit<RetrocelJoint>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        let joint = player.joints().nth(index).ok_or(Failure::End)?;
        Ok(RetrocelJoint {
            x: joint.position.x,
            y: joint.position.y,
            parent: joint.parent.map_or(-1, |parent| parent as i32),
        })
    })
}

/// Gets the smallest world rectangle that contains what a player shows at the current tick.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_bounds(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<RetrocelRect>>,
) -> RetrocelStatus {
    read(player, out, |player| Ok(player.bounds().into()))
}

/// Gets the world rectangle that frames the item throughout its animation. It is never empty.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_natural_view(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<RetrocelRect>>,
) -> RetrocelStatus {
    read(player, out, |player| Ok(player.natural_view().into()))
}
