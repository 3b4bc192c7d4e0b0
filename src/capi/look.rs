//! What a host adds to a picture: opacity, a tint and a transform.

use std::mem::MaybeUninit;

use glam::Affine2;

use super::boundary::given;
use super::player::{RetrocelPlayer, apply, change};
use super::state::read;
use super::status::RetrocelStatus;
use crate::{Opacity, Tint};

/// A scale, a rotation and a shift, or any other affine transform.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelTransform {
    /// With these as t, the point (x, y) goes to `(t[0] x + t[2] y + t[4], t[1] x + t[3] y + t[5])`.
    pub terms: [f32; 6],
}

impl From<Affine2> for RetrocelTransform {
    fn from(transform: Affine2) -> Self {
        Self {
            terms: transform.to_cols_array(),
        }
    }
}

/// What a host has added to a player's picture.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RetrocelLook {
    /// Its transform, which is the identity at first.
    pub transform: RetrocelTransform,
    /// From 0, invisible, to 256, solid.
    pub opacity: u32,
    /// How far its colours are mixed towards `tint_color`, from 0 to 256.
    pub tint_amount: u32,
    /// The red, green and blue of its tint.
    pub tint_color: [u8; 3],
}

fn saturated(share: u32) -> u16 {
    share.try_into().unwrap_or(u16::MAX)
}

/// Multiplies the opacity of each part, from 0, invisible, to 256, solid. More counts as 256.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_opacity(
    player: Option<&mut RetrocelPlayer>,
    opacity: u32,
) -> RetrocelStatus {
    apply(player, |player| {
        player.set_opacity(Opacity::from_256ths(saturated(opacity)));
    })
}

/// Mixes a player's colours towards one by `amount` 256ths, as for a hit flash. 0 removes the tint,
/// and more than 256 counts as 256. It may change on every frame.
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

/// Scales, rotates or shifts the item about its origin, after mirroring and before the position.
/// Hitboxes, joints, attachments and bounds follow. A transform with no inverse draws nothing, and
/// one that is not finite counts as all zeros.
#[unsafe(no_mangle)]
pub extern "C" fn retrocel_player_set_transform(
    player: Option<&mut RetrocelPlayer>,
    transform: Option<&RetrocelTransform>,
) -> RetrocelStatus {
    change(player, |player| {
        let terms = &given(transform, "transform")?.terms;
        player.set_transform(Affine2::from_cols_array(terms));
        Ok(())
    })
}

/// Gives a player's opacity, tint and transform.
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
