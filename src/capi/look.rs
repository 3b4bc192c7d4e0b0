//! Functions that set and read a player's opacity, tint and transform.

use std::mem::MaybeUninit;

use glam::Affine2;

use super::boundary::non_null;
use super::player::{RetrocelPlayer, apply, change};
use super::state::read;
use super::status::RetrocelStatus;
use crate::{Opacity, Tint};

/// An affine transform, such as a scale, a rotation or a translation.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelTransform {
    /// The terms t, which map the point (x, y) to
    /// `(t[0] x + t[2] y + t[4], t[1] x + t[3] y + t[5])`.
    pub terms: [f32; 6],
}

impl From<Affine2> for RetrocelTransform {
    fn from(transform: Affine2) -> Self {
        Self {
            terms: transform.to_cols_array(),
        }
    }
}

/// The opacity, tint and transform that the host has set on a player.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelLook {
    /// The transform, which is the identity by default.
    pub transform: RetrocelTransform,
    /// The opacity, from 0 (invisible) to 256 (solid).
    pub opacity: u32,
    /// How far the player's colours are mixed towards `tint_color`, from 0 to 256.
    pub tint_amount: u32,
    /// The tint's red, green and blue.
    pub tint_color: [u8; 3],
}

fn saturated(share: u32) -> u16 {
    share.try_into().unwrap_or(u16::MAX)
}

/// Sets a player's opacity, from 0 (invisible) to 256 (solid). It scales the opacity of each part.
/// A larger value counts as 256.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_opacity(
    player: Option<&mut RetrocelPlayer>,
    opacity: u32,
) -> RetrocelStatus {
    apply(player, |player| {
        player.set_opacity(Opacity::from_256ths(saturated(opacity)));
    })
}

/// Mixes a player's colours towards the given colour by `amount` / 256, for effects such as a hit
/// flash. An amount of 0 removes the tint, and more than 256 counts as 256. The tint may change on
/// every display frame.
/// Fails only if `player` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_tint(
    player: Option<&mut RetrocelPlayer>,
    red: u8,
    green: u8,
    blue: u8,
    amount: u32,
) -> RetrocelStatus {
    apply(player, |player| {
        player.set_tint(Tint::new([red, green, blue], saturated(amount)));
    })
}

/// Sets a transform that scales, rotates or shifts the item about its origin. It applies after
/// mirroring and before the position, and also affects hitboxes, joints, attachments and bounds. A
/// transform with no inverse draws nothing, and one that is not finite counts as all zeros.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_transform(
    player: Option<&mut RetrocelPlayer>,
    transform: Option<&RetrocelTransform>,
) -> RetrocelStatus {
    change(player, |player| {
        let terms = &non_null(transform, "transform")?.terms;
        player.set_transform(Affine2::from_cols_array(terms));
        Ok(())
    })
}

/// Gets a player's opacity, tint and transform.
/// Fails only if an argument is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_look(
    player: Option<&RetrocelPlayer>,
    out: Option<&mut MaybeUninit<RetrocelLook>>,
) -> RetrocelStatus {
    read(player, out, |player| {
        Ok(RetrocelLook {
            transform: player.transform().into(),
            opacity: player.opacity().in_256ths().into(),
            tint_amount: player.tint().amount().into(),
            tint_color: player.tint().color(),
        })
    })
}
