//! The options that SimCity 2000 reads.

use super::TITLE;
use crate::options::{GFX, GameOption, OptionKind, Options, PALETTE};

pub(super) const ROTATE: GameOption =
    GameOption::new("rotate", OptionKind::Choice(&["0", "1", "2", "3"])).described(
        TITLE,
        "Turn",
        "Turn a city by N quarters, clockwise from the view as saved",
    );

pub(super) const ALL: &[GameOption] = &[
    GFX.read_on_opening().described(
        TITLE,
        "Art on top",
        "A tile set, an archive or an install to lay on top",
    ),
    PALETTE.described(TITLE, "Palette", "An 8-bit BMP, or an editor's palette"),
    ROTATE,
];
/// The options of a sprite. `ROTATE` is left out, because only a city can be turned.
pub(super) const SPRITE_OPTIONS: &[GameOption] = ALL.split_at(ALL.len() - 1).0;

/// SimCity 2000's options.
impl Options {
    /// Turns a city clockwise from the view as saved, by a number of quarter turns. The number is
    /// taken modulo 4.
    pub fn rotate(self, quarters: u8) -> Self {
        self.with_value(ROTATE, Some(quarters % 4))
    }
}
