//! The layout of each field in a sprite's records, for showing and comparing them.

use super::sprite::List;
use crate::asset::Encoding::{Bits, I16, U8, U16, U32};
use crate::asset::{FieldLayout as Field, Subject};

const PART: &[Field] = &[
    Field::new("x", 0, I16),
    Field::new("y", 2, I16),
    Field::new("source_x", 4, I16).choosing_art(),
    Field::new("source_y", 6, I16).choosing_art(),
    Field::new("width", 8, U16).choosing_art(),
    Field::new("height", 10, U16).choosing_art(),
    Field::new("page", 12, U8).choosing_art(),
    Field::new("flip_x", 13, Bits(0x02)),
    Field::new("flip_y", 13, Bits(0x01)),
    // The game reads 16 bits, though no sprite has so many palettes.
    Field::new("palette", 14, U16).choosing_art(),
];
const HITBOX: &[Field] = &[
    Field::new("x", 0, I16),
    Field::new("y", 2, I16),
    Field::new("width", 4, U16),
    Field::new("height", 6, U16),
];
const FRAME: &[Field] = &[
    Field::new("hitbox_count", 2, U8).uncompared(),
    Field::new("part_count", 3, U8).uncompared(),
    Field::new("hitbox_pointer", 4, U32).uncompared(),
    Field::new("part_pointer", 8, U32).uncompared(),
];
const STEP: &[Field] = &[Field::new("frame", 0, I16), Field::new("delay", 2, U16)];
const ANIMATION: &[Field] = &[
    Field::new("step_count", 0, U16).uncompared(),
    Field::new("step_pointer", 4, U32).uncompared(),
];

impl List {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Parts => Subject::PART,
            Self::Hitboxes => Subject::HITBOX,
            Self::Frames => Subject::FRAME,
            Self::Steps => Subject::STEP,
            Self::Animations => Subject::ANIMATION,
        }
    }

    pub(super) fn layout(self) -> &'static [Field] {
        match self {
            Self::Parts => PART,
            Self::Hitboxes => HITBOX,
            Self::Frames => FRAME,
            Self::Steps => STEP,
            Self::Animations => ANIMATION,
        }
    }
}
