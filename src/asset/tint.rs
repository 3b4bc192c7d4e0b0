//! Tints, which mix every colour towards one target colour.

use super::palette::Rgba;

/// A target colour, and how far other colours are mixed towards it. A tint does not change alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tint {
    color: [u8; 3],
    amount: u16,
}

impl Tint {
    /// The tint that leaves every colour unchanged.
    pub const NONE: Self = Self {
        color: [0; 3],
        amount: 0,
    };

    /// Creates a tint that mixes towards this red, green and blue by `amount` 256ths. An amount
    /// over 256 counts as 256, and 0 gives [`Tint::NONE`].
    pub const fn new(color: [u8; 3], amount: u16) -> Self {
        match amount {
            0 => Self::NONE,
            1..256 => Self { color, amount },
            _ => Self { color, amount: 256 },
        }
    }

    /// Returns the red, green and blue of the target colour.
    pub const fn color(self) -> [u8; 3] {
        self.color
    }

    /// Returns the strength of the tint, from 0 to 256.
    pub const fn amount(self) -> u16 {
        self.amount
    }

    pub(super) fn apply(self, mut color: Rgba) -> Rgba {
        for (channel, towards) in color.iter_mut().zip(self.color) {
            let mixed =
                u16::from(*channel) * (256 - self.amount) + u16::from(towards) * self.amount;
            *channel = ((mixed + 128) >> 8) as u8;
        }
        color
    }
}
