//! Functions that create a player, move it through time, and change how it is shown.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;
use std::time::Duration;

use super::asset::RetrocelAsset;
use super::boundary::{Failure, Outcome, call, create, enum_value, non_null, text};
use super::events::RetrocelEvents;
use super::status::RetrocelStatus;
use crate::{Edit, MovementBits, Player, Repeat, Speed, TickRate};

/// The playback state of one asset: where it is in time and in the world, and how it is shown.
pub struct RetrocelPlayer(pub(super) Player);

/// What an animation does at its end.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelRepeat {
    /// The animation loops as the game stores it. This is the default.
    Loop = 0,
    /// The animation plays once and holds its last picture.
    Once = 1,
}

pub(super) fn repeat_from_code(code: u32) -> Outcome<Repeat> {
    let meanings = [
        (RetrocelRepeat::Loop as u32, Repeat::Loop),
        (RetrocelRepeat::Once as u32, Repeat::Once),
    ];
    enum_value(code, "RetrocelRepeat", meanings)
}

/// How Alfred Pelrock's movement words are read.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum RetrocelMovementBits {
    /// Bit 4 enables movement in X and bit 3 gives its direction, as in the game. This is the
    /// default.
    Game = 0,
    /// Bits 3 and 4 are exchanged, as in the community's documentation.
    Documented = 1,
}

pub(super) fn change(
    player: Option<&mut RetrocelPlayer>,
    body: impl FnOnce(&mut Player) -> Outcome,
) -> RetrocelStatus {
    call(|| body(&mut non_null(player, "player")?.0))
}

/// Works like [`change`], for a body that cannot fail.
pub(super) fn apply(
    player: Option<&mut RetrocelPlayer>,
    body: impl FnOnce(&mut Player),
) -> RetrocelStatus {
    call(|| non_null(player, "player").map(|player| body(&mut player.0)))
}

/// Creates a player at tick 0 of an asset's first animation.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_new(
    asset: Option<&RetrocelAsset>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelPlayer>>>>,
) -> RetrocelStatus {
    create(out, || {
        Ok(RetrocelPlayer(Player::new(
            &non_null(asset, "asset")?.asset,
        )))
    })
}

/// Creates a player that shows the asset's most recognisable animation or still frame, as the
/// viewer does at first. It skips an opening placard or a loose limb.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_featured(
    asset: Option<&RetrocelAsset>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelPlayer>>>>,
) -> RetrocelStatus {
    create(out, || {
        let asset = &non_null(asset, "asset")?.asset;
        Ok(RetrocelPlayer(Player::featured(asset)))
    })
}

/// Creates a copy of a player, which can serve as a save state.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_clone(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelPlayer>>>>,
) -> RetrocelStatus {
    create(out, || {
        Ok(RetrocelPlayer(non_null(player, "player")?.0.clone()))
    })
}

/// Frees a player.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_free(player: Option<Box<RetrocelPlayer>>) {
    drop(player);
}

/// Starts the animation with this index from tick 0.
/// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such animation.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_play(
    player: Option<&mut RetrocelPlayer>,
    animation: u32,
) -> RetrocelStatus {
    change(player, |player| Ok(player.play(animation)?))
}

/// Shows one stored frame until the next retrocel_player_play().
/// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such frame, and with
/// RETROCEL_STATUS_ARGUMENT for a weapon swing, which has no stored frames.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_show_frame(
    player: Option<&mut RetrocelPlayer>,
    frame: u32,
) -> RetrocelStatus {
    change(player, |player| Ok(player.show_frame(frame)?))
}

/// Advances a player by `ticks`. The cost does not grow with the number of ticks. The events that
/// occur are added to `events`, which may be NULL.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_advance(
    player: Option<&mut RetrocelPlayer>,
    ticks: u64,
    events: Option<&mut RetrocelEvents>,
) -> RetrocelStatus {
    apply(player, |player| match events {
        Some(events) => events.advance(player, ticks.into()),
        None => player.advance(ticks),
    })
}

/// Advances a player by the ticks that fall due in this much time. The remainder is carried over,
/// so no frame rate causes drift. The events that occur are added to `events`, which may be NULL.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_elapse(
    player: Option<&mut RetrocelPlayer>,
    nanoseconds: u64,
    events: Option<&mut RetrocelEvents>,
) -> RetrocelStatus {
    apply(player, |player| {
        let due = player.take_due(Duration::from_nanos(nanoseconds));
        match events {
            Some(events) => events.advance(player, due),
            None => player.advance(due),
        }
    })
}

/// Moves a player directly to any tick, forwards or backwards. Seeking causes no events.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_seek(
    player: Option<&mut RetrocelPlayer>,
    tick: u64,
) -> RetrocelStatus {
    apply(player, |player| player.seek(tick))
}

/// Makes a player leave a waiting Disgaea loop at once. It does nothing if the player is not in
/// one. The events that this causes are added to `events`, which may be NULL.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_release(
    player: Option<&mut RetrocelPlayer>,
    events: Option<&mut RetrocelEvents>,
) -> RetrocelStatus {
    apply(player, |player| match events {
        Some(events) => player.release_with(|event| events.push(event)),
        None => player.release(),
    })
}

/// Sets what the animation does at its end.
/// Fails with RETROCEL_STATUS_ARGUMENT if `repeat` is not a RetrocelRepeat.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_repeat(
    player: Option<&mut RetrocelPlayer>,
    repeat: u32,
) -> RetrocelStatus {
    change(player, |player| {
        player.set_repeat(repeat_from_code(repeat)?);
        Ok(())
    })
}

/// Plays backwards from the current tick, or forwards again if `reversed` is 0. On passing tick 0,
/// a looping animation continues from its last tick, and one that plays once ends. While a player
/// is reversed, each animation starts at its last tick.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_reversed(
    player: Option<&mut RetrocelPlayer>,
    reversed: c_int,
) -> RetrocelStatus {
    apply(player, |player| player.set_reversed(reversed != 0))
}

/// Sets the factor by which elapsed time is scaled: 1 is the game's own speed, and 0 pauses. The
/// factor is stored to a precision of 1/7,200.
/// Fails with RETROCEL_STATUS_ARGUMENT if `factor` is negative or not finite.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_speed(
    player: Option<&mut RetrocelPlayer>,
    factor: f64,
) -> RetrocelStatus {
    change(player, |player| {
        if !(factor.is_finite() && factor >= 0.0) {
            let problem = format_args!("{factor} is not a speed; choose 0 or more");
            return Err(Failure::argument(problem));
        }
        player.set_speed(Speed::new(factor));
        Ok(())
    })
}

/// Replaces the game's own tick rate with `ticks` ticks in `seconds` seconds.
/// Fails with RETROCEL_STATUS_ARGUMENT if either is 0, or if `seconds` is over 1,000,000.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_rate(
    player: Option<&mut RetrocelPlayer>,
    ticks: u32,
    seconds: u32,
) -> RetrocelStatus {
    change(player, |player| {
        player.set_rate(TickRate::new(ticks, seconds).ok_or_else(|| {
            Failure::argument(format_args!(
                "{ticks}/{seconds} is not a tick rate; choose 1 or more ticks in 1 to 1000000 seconds"
            ))
        })?);
        Ok(())
    })
}

/// Puts the item's origin at a pixel of the world.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_position(
    player: Option<&mut RetrocelPlayer>,
    x: i32,
    y: i32,
) -> RetrocelStatus {
    apply(player, |player| player.set_position([x, y]))
}

/// Sets whether the picture, hitboxes and joints are reflected about the item's origin. Any value
/// other than 0 reflects them.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_mirrored(
    player: Option<&mut RetrocelPlayer>,
    mirrored: c_int,
) -> RetrocelStatus {
    apply(player, |player| player.set_mirrored(mirrored != 0))
}

/// Selects a variant, which is one of the asset's alternative sets of colours.
/// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such variant.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_variant(
    player: Option<&mut RetrocelPlayer>,
    variant: u32,
) -> RetrocelStatus {
    change(player, |player| Ok(player.set_variant(variant)?))
}

/// Sets how Alfred Pelrock's movement words are read from now on. Items that do not move ignore it.
/// Fails with RETROCEL_STATUS_ARGUMENT if `bits` is not a RetrocelMovementBits.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_movement_bits(
    player: Option<&mut RetrocelPlayer>,
    bits: u32,
) -> RetrocelStatus {
    use RetrocelMovementBits::{Documented, Game};
    let meanings = [
        (Game as u32, MovementBits::Game),
        (Documented as u32, MovementBits::Documented),
    ];
    change(player, |player| {
        player.set_movement_bits(enum_value(bits, "RetrocelMovementBits", meanings)?);
        Ok(())
    })
}

/// Sets a field of an Alfred Pelrock sprite, both in its current state and in its state at tick 0.
/// `actor` is 0 outside a room. The fields are "x", "y", "z", "sequences", "sequence", "frame" and
/// "once", and for N from 0 to 3 "frames.N", "loops.N", "delay.N" and "movement.N".
/// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such sprite. Fails with
/// RETROCEL_STATUS_ARGUMENT if the field is unknown, the value is out of its range, or the item has
/// no fields.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_player_set_field(
    player: Option<&mut RetrocelPlayer>,
    actor: u32,
    field: *const c_char,
    value: i32,
) -> RetrocelStatus {
    change(player, |player| {
        // SAFETY: The caller guarantees that each string is null or ends in a zero byte.
        let field = unsafe { text(field, "field") }?.parse()?;
        Ok(player.edit(Edit::new(field, value).of(actor))?)
    })
}
