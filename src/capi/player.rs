//! Making a player, moving it through time, and changing how it is shown.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;
use std::time::Duration;

use super::asset::RetrocelAsset;
use super::boundary::{Failure, Outcome, call, chosen, create, given, text};
use super::events::RetrocelEvents;
use super::status::RetrocelStatus;
use crate::{Edit, MovementBits, Player, Repeat, Speed, TickRate};

/// One item in play: where it is in time and in the world, and how it is shown.
pub struct RetrocelPlayer(pub(super) Player);

/// What an animation does at its end.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RetrocelRepeat {
    /// It goes round, as stored. This is the default.
    Loop = 0,
    /// It holds its last picture.
    Once = 1,
}

pub(super) fn chosen_repeat(code: u32) -> Outcome<Repeat> {
    let meanings = [
        (RetrocelRepeat::Loop as u32, Repeat::Loop),
        (RetrocelRepeat::Once as u32, Repeat::Once),
    ];
    chosen(code, "RetrocelRepeat", meanings)
}

/// How Alfred Pelrock's movement words are read.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum RetrocelMovementBits {
    /// As the game does: bit 4 enables X, and bit 3 is its direction. This is the default.
    Game = 0,
    /// As the community document lists them, with those two bits exchanged.
    Documented = 1,
}

pub(super) fn change(
    player: Option<&mut RetrocelPlayer>,
    body: impl FnOnce(&mut Player) -> Outcome,
) -> RetrocelStatus {
    call(|| body(&mut given(player, "player")?.0))
}

/// As [`change`], for what cannot fail.
pub(super) fn apply(
    player: Option<&mut RetrocelPlayer>,
    body: impl FnOnce(&mut Player),
) -> RetrocelStatus {
    call(|| given(player, "player").map(|player| body(&mut player.0)))
}

/// Makes a player at tick 0 of an asset's first animation.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_new(
    asset: Option<&RetrocelAsset>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelPlayer>>>>,
) -> RetrocelStatus {
    create(out, || {
        Ok(RetrocelPlayer(Player::new(&given(asset, "asset")?.asset)))
    })
}

/// Makes a player of what an asset is best known by, which is what the viewer shows first.
/// That passes over a placard or a loose limb, and may be a still frame.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_featured(
    asset: Option<&RetrocelAsset>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelPlayer>>>>,
) -> RetrocelStatus {
    create(out, || {
        let asset = &given(asset, "asset")?.asset;
        Ok(RetrocelPlayer(Player::featured(asset)))
    })
}

/// Makes a copy of a player, which serves as a save state.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_clone(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelPlayer>>>>,
) -> RetrocelStatus {
    create(out, || {
        Ok(RetrocelPlayer(given(player, "player")?.0.clone()))
    })
}

/// Frees a player.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_free(player: Option<Box<RetrocelPlayer>>) {
    drop(player);
}

/// Starts the animation at this position from tick 0.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_play(
    player: Option<&mut RetrocelPlayer>,
    animation: u32,
) -> RetrocelStatus {
    change(player, |player| Ok(player.play(animation)?))
}

/// Shows one stored frame until the next retrocel_player_play().
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_show_frame(
    player: Option<&mut RetrocelPlayer>,
    frame: u32,
) -> RetrocelStatus {
    change(player, |player| Ok(player.show_frame(frame)?))
}

/// Goes on by `ticks`, at a cost that does not grow with their number.
/// What happens on the way is added to `events`, which may be NULL.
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

/// Lets time pass, and goes on by the ticks that fall due. What is left over is kept, so no frame
/// rate causes drift. What happens on the way is added to `events`, which may be NULL.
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

/// Goes straight to any tick, forward or back. It causes no events.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_seek(
    player: Option<&mut RetrocelPlayer>,
    tick: u64,
) -> RetrocelStatus {
    apply(player, |player| player.seek(tick))
}

/// Leaves a waiting Disgaea loop at once, if it is in one.
/// What that causes is added to `events`, which may be NULL.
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

/// Chooses the RetrocelRepeat that applies at the animation's end.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_repeat(
    player: Option<&mut RetrocelPlayer>,
    repeat: u32,
) -> RetrocelStatus {
    change(player, |player| {
        player.set_repeat(chosen_repeat(repeat)?);
        Ok(())
    })
}

/// Plays backwards from the current tick, or forwards again if `reversed` is 0. Past tick 0, a loop
/// goes on from its last tick, and an animation that plays once ends. While a player is reversed,
/// each animation starts at its last tick.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_reversed(
    player: Option<&mut RetrocelPlayer>,
    reversed: c_int,
) -> RetrocelStatus {
    apply(player, |player| player.set_reversed(reversed != 0))
}

/// Scales elapsed time: 1 is the game's own speed, and 0 pauses. It is kept to a 7,200th.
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

/// Overrides the game's own rate with `ticks` in `seconds`.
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
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_position(
    player: Option<&mut RetrocelPlayer>,
    x: i32,
    y: i32,
) -> RetrocelStatus {
    apply(player, |player| player.set_position([x, y]))
}

/// Reflects the picture, hitboxes and joints about the item's origin, unless `mirrored` is 0.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_mirrored(
    player: Option<&mut RetrocelPlayer>,
    mirrored: c_int,
) -> RetrocelStatus {
    apply(player, |player| player.set_mirrored(mirrored != 0))
}

/// Swaps the palettes for another of the asset's sets of colours.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_variant(
    player: Option<&mut RetrocelPlayer>,
    variant: u32,
) -> RetrocelStatus {
    change(player, |player| Ok(player.set_variant(variant)?))
}

/// Chooses the RetrocelMovementBits that apply from now on. Items that do not move ignore it.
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
        player.set_movement_bits(chosen(bits, "RetrocelMovementBits", meanings)?);
        Ok(())
    })
}

/// Writes a field of an Alfred Pelrock sprite, now and at tick 0. `actor` is 0 outside a room.
/// The fields are "x", "y", "z", "sequences", "sequence", "frame" and "once", and for N from 0 to 3
/// "frames.N", "loops.N", "delay.N" and "movement.N".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_player_set_field(
    player: Option<&mut RetrocelPlayer>,
    actor: u32,
    field: *const c_char,
    value: i32,
) -> RetrocelStatus {
    change(player, |player| {
        // SAFETY: the caller's promise about strings.
        let field = unsafe { text(field, "field") }?.parse()?;
        Ok(player.edit(Edit::new(field, value).of(actor))?)
    })
}
