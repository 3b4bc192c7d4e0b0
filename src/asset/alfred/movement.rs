//! The 16-bit word that moves a sprite on every tick.

use std::fmt::{self, Display};
use std::str::FromStr;

use glam::IVec3;

use crate::error::{Error, ErrorKind, Result};
use crate::text::parse_number;

/// The choice between the two published interpretations of a [`MovementWord`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MovementBits {
    /// The game's own layout, in which bit 4 enables X and bit 3 is its direction.
    #[default]
    Game,
    /// The layout in the community's document, which has bits 3 and 4 exchanged.
    Documented,
}

impl MovementBits {
    /// Converts a word between the game's layout and this one, in either direction.
    fn rearrange(self, word: u16) -> u16 {
        match self {
            Self::Game => word,
            Self::Documented => word & !0x18 | (word & 0x08) << 1 | (word & 0x10) >> 1,
        }
    }
}

/// The 16-bit word that moves an Alfred Pelrock sprite on every tick.
///
/// It has five bits each for X, Y and Z, in that order: three for the amount, one that adds the
/// amount rather than subtracting it, and one that enables the axis. Bit 15 moves nothing.
///
/// A word parses from decimal or `0x` hexadecimal.
///
/// ```
/// use retrocel::{MovementBits, MovementWord, glam::IVec3};
///
/// let camel = MovementWord(0x8013);
/// assert_eq!(camel.velocity(MovementBits::Game), IVec3::new(-3, 0, 0));
/// assert_eq!(camel.velocity(MovementBits::Documented), IVec3::ZERO);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MovementWord(pub u16);

const AXIS_BITS: usize = 5;
const AMOUNT: u16 = 0b00111;
const ADDS: u16 = 0b01000;
const ENABLED: u16 = 0b10000;

impl MovementWord {
    /// Returns the change in position on each tick. Positive values are right, down and away from
    /// the viewer.
    pub fn velocity(self, bits: MovementBits) -> IVec3 {
        let word = bits.rearrange(self.0);
        IVec3::from_array(std::array::from_fn(|axis| {
            let field = word >> (axis * AXIS_BITS);
            let amount = if field & ENABLED == 0 {
                0
            } else {
                i32::from(field & AMOUNT)
            };
            if field & ADDS == 0 { -amount } else { amount }
        }))
    }

    /// Returns the word changed to give `velocity`. An axis whose velocity is already right keeps
    /// its bits.
    ///
    /// # Errors
    /// Fails if a component of `velocity` is outside -7 to 7.
    pub fn with_velocity(self, velocity: IVec3, bits: MovementBits) -> Result<Self> {
        let (mut word, current) = (bits.rearrange(self.0), self.velocity(bits));
        for axis in (0..3).filter(|&axis| velocity[axis] != current[axis]) {
            let field = match velocity[axis] {
                0 => 0,
                amount @ 1..=7 => ENABLED | ADDS | amount as u16,
                amount @ -7..=-1 => ENABLED | -amount as u16,
                amount => {
                    let problem = format_args!("a movement word cannot hold {amount} a tick");
                    return Err(
                        Error::new(ErrorKind::Argument, problem).remedy("choose from -7 to 7")
                    );
                }
            };
            let shift = axis * AXIS_BITS;
            word = word & !((ENABLED | ADDS | AMOUNT) << shift) | field << shift;
        }
        Ok(Self(bits.rearrange(word)))
    }

    /// Returns the meaning of each bit in the given layout, from bit 0 upwards.
    pub fn bit_names(bits: MovementBits) -> [&'static str; 16] {
        #[rustfmt::skip]
        let mut names = [
            "X amount 1", "X amount 2", "X amount 4", "X right", "X enable",
            "Y amount 1", "Y amount 2", "Y amount 4", "Y down", "Y enable",
            "Z amount 1", "Z amount 2", "Z amount 4", "Z away", "Z enable",
            "unknown",
        ];
        if bits == MovementBits::Documented {
            names.swap(3, 4);
        }
        names
    }
}

impl Display for MovementWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0x{:04X}", self.0)
    }
}

impl FromStr for MovementWord {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = parse_number(text).and_then(|number| u16::try_from(number).ok());
        word.map(Self).ok_or_else(|| {
            Error::new(
                ErrorKind::Argument,
                format_args!("\"{text}\" is not a movement word"),
            )
            .remedy("write 0 to 65535, or 0x0000 to 0xFFFF")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_words_move_as_in_the_game() {
        let words = [
            (0x801F, [7, 0, 0]),
            (0x037A, [2, 3, 0]),
            (0x02C0, [0, -6, 0]),
            (0x000B, [0; 3]),
            (0x6418, [0, 0, 1]),
        ];
        for (word, velocity) in words {
            assert_eq!(
                MovementWord(word).velocity(MovementBits::Game).to_array(),
                velocity
            );
        }
    }

    #[test]
    fn any_word_can_be_given_any_velocity_and_keeps_bit_15() {
        for bits in [MovementBits::Game, MovementBits::Documented] {
            for word in 0..=u16::MAX {
                let wanted = MovementWord(word.rotate_left(3)).velocity(bits);
                let changed = MovementWord(word).with_velocity(wanted, bits).unwrap();
                assert_eq!(
                    (changed.velocity(bits), changed.0 >> 15),
                    (wanted, word >> 15)
                );
            }
        }
    }
}
