//! Reading a player: its settings, actors, hitboxes and bounds.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::asset::frame_or_none;
use super::boundary::{Failure, Outcome, answer, given, text};
use super::player::RetrocelPlayer;
use super::status::RetrocelStatus;
use crate::{Player, Rect};

/// A rectangle of whole pixels.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelRect {
    /// Its left edge.
    pub x: i32,
    /// Its top edge.
    pub y: i32,
    /// Its width.
    pub width: u32,
    /// Its height.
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

/// Where a player is in time and in the world.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelPlayerInfo {
    /// The ticks since the animation started.
    pub tick: u64,
    /// How fast elapsed time counts.
    pub speed: f64,
    /// Where the item's origin is in the world, across...
    pub x: i32,
    /// ...and down.
    pub y: i32,
    /// The set of colours in use.
    pub variant: u32,
    /// Its actors: one, except in a room.
    pub actor_count: u32,
    /// Whether it faces the other way.
    pub mirrored: bool,
    /// Whether it is going round a loop that waits for retrocel_player_release().
    pub waiting: bool,
    /// Whether no actor will change again by itself. Colours may still cycle.
    pub ended: bool,
}

/// The state of one thing that animates.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelActor {
    /// Its animation, or its current sequence.
    pub animation: u32,
    /// Its step within that.
    pub step: u32,
    /// The stored frame that goes with the step, or -1 if there is none.
    pub frame: i32,
    /// The game's own x, y and z: a step's offset, or a sprite's place on the screen and its depth.
    pub position: [i32; 3],
    /// The x and y of the frame's origin in the world.
    pub origin: [i32; 2],
    /// False for a hidden sprite.
    pub visible: bool,
}

/// A box that a game tests for hits.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RetrocelHitbox {
    /// Where it is in the world.
    pub rect: RetrocelRect,
    /// Whether the file says what it is for, as only skeletons do. If not, the next two are false.
    pub has_roles: bool,
    /// Whether it hurts.
    pub deals_damage: bool,
    /// Whether it can be hurt.
    pub takes_damage: bool,
}

/// A joint of a skeleton.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelJoint {
    /// Where it is in the world, across...
    pub x: f32,
    /// ...and down.
    pub y: f32,
    /// The index of its parent, or -1 for a root.
    pub parent: i32,
}

pub(super) fn read<T>(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<T>>,
    body: impl FnOnce(&Player) -> Outcome<T>,
) -> RetrocelStatus {
    answer(out, || body(&given(player, "player")?.0))
}

/// Says where a player is in time and in the world.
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

/// Gives the position of the animation that plays, or -1 on a still frame. For a lone Alfred Pelrock
/// sprite it is the current sequence, which changes by itself.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_animation(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<i32>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        Ok(player.animation().map_or(-1, |index| index.0 as i32))
    })
}

/// Says whether a player plays backwards.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_is_reversed(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<bool>>,
) -> RetrocelStatus {
    read(player, out, |player| Ok(player.is_reversed()))
}

/// Lists a player's actors, in stored order.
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

/// Reads a field of an Alfred Pelrock sprite, named as for retrocel_player_set_field().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_player_field(
    player: Option<&RetrocelPlayer>,
    actor: u32,
    field: *const c_char,
    out: Option<&mut MaybeUninit<i32>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        // SAFETY: the caller's promise about strings.
        let field = unsafe { text(field, "field") }?.parse()?;
        let absent = || Failure::not_found(format_args!("there is no sprite {actor}"));
        let actor = player.actors().nth(actor as usize).ok_or_else(absent)?;
        let value = actor.record.and_then(|record| record.get(field));
        value.ok_or_else(|| Failure::argument("only Alfred Pelrock's sprites have fields"))
    })
}

/// Lists the hitboxes that apply now, in stored order.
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

/// Lists the joints of a player's skeleton, if it has one.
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

/// Gives the smallest rectangle of the world around what a player shows at this tick.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_bounds(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<RetrocelRect>>,
) -> RetrocelStatus {
    read(player, out, |player| Ok(player.bounds().into()))
}

/// Gives the rectangle of the world that frames the item through its whole animation.
/// It is never empty.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_natural_view(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<RetrocelRect>>,
) -> RetrocelStatus {
    read(player, out, |player| Ok(player.natural_view().into()))
}
