//! The hidden sprites that some rooms wake by the game's count of timer ticks.

use std::str::FromStr;

use super::RoomNumber;
use super::options::PASSERS_BY;
use crate::asset::WakeTimer;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::text::parse_number;

/// The game's count of timer ticks at tick 0. The count carries on from room to room.
pub(super) struct Clock(u32);

impl FromStr for Clock {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let count = parse_number(text).and_then(|count| count.try_into().ok());
        count.map(Self).ok_or_else(|| {
            Error::new(
                ErrorKind::Argument,
                format_args!("\"{text}\" is not a count of ticks"),
            )
            .remedy(format_args!("write a whole number from 0 to {}", u32::MAX))
        })
    }
}

const CAMELS_ROOM: RoomNumber = RoomNumber(21);

/// Returns the sprite number of a room's passer-by, in the rooms where its whole rule is known.
pub(super) fn sprite_in(room: RoomNumber) -> Option<usize> {
    match room.get() {
        1 => Some(5),
        2 | 21 => Some(3),
        3 => Some(6),
        8 => Some(7),
        14 => Some(2),
        _ => None,
    }
}

/// Returns the timer that wakes this sprite, if it is a passer-by and the option is given. The game
/// wakes the sprite when its count is one short of a multiple of the period.
pub(super) fn timer(room: RoomNumber, sprite: usize, options: &Options) -> Option<WakeTimer> {
    let Clock(count) = options
        .value(PASSERS_BY)
        .filter(|_| sprite_in(room) == Some(sprite))?;
    let (period, z, x) = match room {
        CAMELS_ROOM => (1024, 100, Some(639)),
        _ => (8192, 3, None),
    };
    let first_tick = period - (u64::from(count) + 1) % period;
    Some(WakeTimer {
        first_tick,
        period,
        z,
        x,
    })
}
