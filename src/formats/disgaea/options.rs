//! The options that Disgaea PC reads.

use super::TITLE;
use crate::options::{GFX, GameOption, Options, Weapon};

pub(super) const WEAPON: GameOption = GameOption::parsed::<Weapon>("weapon", "ID[:ROW]").described(
    TITLE,
    "Weapon",
    "Equip this weapon sprite, in colouring ROW",
);

pub(super) const ALL: &[GameOption] = &[
    GFX.described(TITLE, "Weapon files", "A file to find weapons in"),
    WEAPON,
];

/// Disgaea PC's options.
impl Options {
    /// Equips a character, or with `None` disarms it.
    pub fn weapon(self, weapon: impl Into<Option<Weapon>>) -> Self {
        self.with_value(WEAPON, weapon.into())
    }
}
