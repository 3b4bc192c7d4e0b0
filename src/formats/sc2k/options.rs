//! The options that SimCity 2000 reads.

use super::TITLE;
use crate::options::{GFX, GameOption, PALETTE};

pub(super) const ALL: &[GameOption] = &[
    GFX.read_on_opening()
        .described(TITLE, "Art on top", "A tile set to lay on top"),
    PALETTE.described(TITLE, "Palette", "An 8-bit BMP"),
];
