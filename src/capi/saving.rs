//! Functions that save a player as bytes and restore it.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::asset::RetrocelAsset;
use super::boundary::{array, buffer, create, fill, non_null};
use super::player::RetrocelPlayer;
use super::state::read;
use super::status::RetrocelStatus;
use crate::Player;

/// Saves a player's whole state into the `length` bytes at `bytes`, and sets `out` to the size of
/// the saved state. `bytes` may be NULL, to ask only for the size, which changes as the player
/// does. The bytes are the same on every platform, and every later release will read them.
/// Fails with RETROCEL_STATUS_ARGUMENT if the buffer is too small.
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
            // SAFETY: The caller guarantees that each buffer is null or has its stated length.
            let bytes = unsafe { buffer(bytes, length, "bytes") }?;
            fill(bytes, saved.iter().copied(), "a saved player")?;
        }
        Ok(saved.len())
    })
}

/// Restores a player that retrocel_player_to_bytes() saved. It continues exactly as the original
/// would have. `length` must be the size that saving reported.
/// Fails with RETROCEL_STATUS_ARGUMENT unless `asset` is the same item with the same timing. It
/// also fails if the bytes are damaged, are not a saved player, or are in a later release's format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_player_from_bytes(
    asset: Option<&RetrocelAsset>,
    bytes: *const c_void,
    length: usize,
    out: Option<&mut MaybeUninit<Option<Box<RetrocelPlayer>>>>,
) -> RetrocelStatus {
    create(out, || {
        let asset = &non_null(asset, "asset")?.asset;
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
        let bytes = unsafe { array(bytes.cast::<u8>(), length, "bytes") }?;
        Ok(RetrocelPlayer(Player::from_bytes(asset, bytes)?))
    })
}
