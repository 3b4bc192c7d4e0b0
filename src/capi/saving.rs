//! A player as bytes, for a save file.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::asset::RetrocelAsset;
use super::boundary::{array, buffer, create, fill, given};
use super::player::RetrocelPlayer;
use super::state::read;
use super::status::RetrocelStatus;
use crate::Player;

/// Writes all of a player's state into the `length` bytes at `bytes`, and gives the number that it
/// takes. `bytes` may be NULL, to ask only for that number, which changes as the player does.
/// The bytes are the same on every platform, and every later release will read them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_player_to_bytes(
    player: Option<&RetrocelPlayer>,
    bytes: *mut c_void,
    length: usize,
    out: Option<&mut MaybeUninit<usize>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        let saved = player.to_bytes();
        if !bytes.is_null() {
            // SAFETY: the caller's promise about buffers.
            let bytes = unsafe { buffer(bytes, length, "bytes") }?;
            fill(bytes, saved.iter().copied(), "a saved player")?;
        }
        Ok(saved.len())
    })
}

/// Makes the player that retrocel_player_to_bytes() saved, which goes on exactly as that would have.
/// `length` is the number that it gave, and `asset` must be the same item with the same timing.
/// Damaged bytes are an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_player_from_bytes(
    asset: Option<&RetrocelAsset>,
    bytes: *const c_void,
    length: usize,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelPlayer>>>>,
) -> RetrocelStatus {
    create(out, || {
        let asset = &given(asset, "asset")?.asset;
        // SAFETY: the caller's promise about buffers.
        let bytes = unsafe { array(bytes.cast::<u8>(), length, "bytes") }?;
        Ok(RetrocelPlayer(Player::from_bytes(asset, bytes)?))
    })
}
