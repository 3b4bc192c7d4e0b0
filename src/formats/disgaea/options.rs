//! The options that Disgaea PC reads.

use super::TITLE;
use crate::options::{GFX, GameOption, PALETTE, WEAPON};

pub(super) const ALL: &[GameOption] = &[
    GFX.described(TITLE, "Weapon files", "A file to find weapons in"),
    PALETTE.described(TITLE, "Palette", "An editor's palette"),
    WEAPON.described(
        TITLE,
        "Weapon",
        "Equip this weapon sprite, in colouring ROW",
    ),
];
