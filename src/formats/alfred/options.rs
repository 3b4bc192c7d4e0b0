//! The options that Alfred Pelrock reads.

use super::TITLE;
use crate::options::{GameOption, PALETTE};

pub(super) const ALL: &[GameOption] =
    &[PALETTE.described(TITLE, "Palette", "768 bytes of VGA colours")];
