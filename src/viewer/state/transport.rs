//! The playback controls, which keep their settings from item to item.

use crate::{Repeat, Speed};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Transport {
    pub is_paused: bool,
    pub speed: SpeedStep,
    pub repeat: Repeat,
}

/// A speed from 1/8 to 8, as a power of two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SpeedStep(i32);

impl SpeedStep {
    const MAX_EXPONENT: i32 = 3;

    pub fn all() -> impl Iterator<Item = Self> {
        (-Self::MAX_EXPONENT..=Self::MAX_EXPONENT).map(Self)
    }

    pub fn doubled(self, times: i32) -> Self {
        Self((self.0 + times).clamp(-Self::MAX_EXPONENT, Self::MAX_EXPONENT))
    }

    pub fn factor(self) -> Speed {
        Speed::new(2_f64.powi(self.0))
    }
}

impl std::fmt::Display for SpeedStep {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0 {
            0.. => write!(f, "{}×", 1 << self.0),
            _ => write!(f, "1/{}×", 1 << -self.0),
        }
    }
}
