//! A mix of every colour towards one.

use super::palette::Rgba;

/// A colour, and how far others are mixed towards it. Alpha is left as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tint {
    color: [u8; 3],
    amount: u16,
}

impl Tint {
    /// It leaves every colour as it is.
    pub const NONE: Self = Self {
        color: [0; 3],
        amount: 0,
    };

    /// Mixes towards this red, green and blue by `amount` 256ths. More than 256 counts as 256, and
    /// 0 gives [`Tint::NONE`].
    pub const fn new(color: [u8; 3], amount: u16) -> Self {
        match amount {
            0 => Self::NONE,
            1..256 => Self { color, amount },
            _ => Self { color, amount: 256 },
        }
    }

    /// Returns the red, green and blue that it mixes towards.
    pub const fn color(self) -> [u8; 3] {
        self.color
    }

    /// Returns how far it mixes, from 0 to 256.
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
