//! The options that Alfred Pelrock reads.

use super::TITLE;
use super::passers_by::Clock;
use crate::options::{GameOption, Options, PALETTE};

pub(super) const PASSERS_BY: GameOption = GameOption::parsed::<Clock>("passers-by", "CLOCK").described(
    TITLE,
    "Passers-by",
    "Wake passers-by as the game does, with its clock at this count on tick 0; 8190 wakes them at once",
);

pub(super) const ALL: &[GameOption] = &[
    PALETTE.described(TITLE, "Palette", "768 bytes of VGA colours"),
    PASSERS_BY,
];
pub(super) const WITHOUT_PASSERS_BY: &[GameOption] = ALL.split_at(1).0;

/// Alfred Pelrock's options.
impl Options {
    /// Lets the game's clock wake a room's passers-by, from this count at tick 0. With `None`
    /// they stay hidden.
    pub fn passers_by(self, clock: impl Into<Option<u32>>) -> Self {
        self.with_value(PASSERS_BY, clock.into())
    }
}
