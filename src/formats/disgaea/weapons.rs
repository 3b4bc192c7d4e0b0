//! Weapons are sprites with the id 9001 + 100 x type + shape.

use std::fmt::{self, Display};

const TYPE_NAMES: [&str; 7] = ["fist", "sword", "spear", "bow", "gun", "axe", "staff"];
const SHAPES: u16 = 20;

/// A weapon's type as cutouts store it. The stored value 0 means the file's own art, and is not a
/// weapon type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct WeaponType(u16);

impl WeaponType {
    pub(super) fn new(stored: u16) -> Option<Self> {
        (stored != 0).then_some(Self(stored))
    }

    pub(super) fn of_sprite(id: u16) -> Option<Self> {
        Self::new(id.checked_sub(9000)? / 100)
    }

    /// Returns the type's name, or `None` if it is not one of the game's seven types.
    pub(super) fn name(self) -> Option<&'static str> {
        TYPE_NAMES.get(usize::from(self.0) - 1).copied()
    }
}

impl Display for WeaponType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "type {}", self.0),
        }
    }
}

/// Returns whether the game's formula for weapons can give this id.
pub(super) fn has_weapon_id(id: u16) -> bool {
    type_and_shape(id).is_some()
}

pub(super) fn label(id: u16) -> Option<String> {
    let (kind, shape) = type_and_shape(id)?;
    Some(format!("Weapon: {kind}, shape {shape}"))
}

fn type_and_shape(id: u16) -> Option<(WeaponType, u16)> {
    let kind = WeaponType::of_sprite(id).filter(|_| id < 10_000)?;
    let shape = (id % 100).checked_sub(1).filter(|&shape| shape < SHAPES)?;
    Some((kind, shape))
}
