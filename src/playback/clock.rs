//! Turns elapsed time into whole ticks, with no drift.

use std::time::Duration;

use crate::time::{NANOS_PER_SECOND, TickRate, Ticks};

/// A playback speed, as a multiple of the normal tick rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Speed(u32);

impl Speed {
    /// The denominator of every speed. It represents 32nds, 9ths and percentages exactly.
    const UNIT: u32 = 7200;

    /// The game's own speed.
    pub const NORMAL: Self = Self(Self::UNIT);
    /// The speed at which no time passes.
    pub const PAUSED: Self = Self(0);

    /// Creates a speed of `factor` times normal, to the nearest 7,200th. A factor that is not above
    /// 0 pauses playback.
    pub fn new(factor: f64) -> Self {
        Self((factor * f64::from(Self::UNIT)).round() as u32)
    }

    pub(super) fn from_units(units: u32) -> Self {
        Self(units)
    }

    pub(super) fn in_units(self) -> u32 {
        self.0
    }

    /// Returns the speed as a multiple of normal speed.
    pub fn factor(self) -> f64 {
        f64::from(self.0) / f64::from(Self::UNIT)
    }
}

/// A clock that keeps the leftover fraction of a tick exactly. The total number of ticks is
/// therefore the same however time is divided into display frames, even across changes of speed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    /// Progress towards the next tick, out of [`Clock::period`].
    pub phase: u64,
    pub rate: TickRate,
    pub speed: Speed,
}

impl Clock {
    pub(super) fn is_valid(&self) -> bool {
        self.phase < self.period()
    }

    pub(super) fn set_rate(&mut self, rate: TickRate) {
        let scaled = u128::from(self.phase) * u128::from(rate.seconds());
        self.phase = (scaled / u128::from(self.rate.seconds())) as u64;
        self.rate = rate;
    }

    /// Adds `elapsed` to the clock, and returns the ticks that fall due.
    #[inline]
    pub(super) fn elapse(&mut self, elapsed: Duration) -> Ticks {
        let (nanos, gain) = (elapsed.as_nanos(), u128::from(self.gain_per_nano()));
        let gained = match u64::try_from(nanos) {
            Ok(nanos) => u128::from(nanos) * gain,
            Err(_) => nanos.saturating_mul(gain),
        };
        let (total, period) = (
            gained.saturating_add(self.phase.into()),
            u128::from(self.period()),
        );
        // A display frame seldom spans two ticks, so avoid the 128-bit division, which costs more
        // than the tick itself.
        let due = if total < 2 * period {
            u128::from(total >= period)
        } else {
            total / period
        };
        self.phase = (total - due * period) as u64;
        Ticks(u64::try_from(due).unwrap_or(u64::MAX))
    }

    pub(super) fn until_next_tick(&self) -> Option<Duration> {
        let gain = Some(self.gain_per_nano()).filter(|&gain| gain > 0)?;
        Some(Duration::from_nanos(
            (self.period() - self.phase).div_ceil(gain),
        ))
    }

    #[inline]
    fn period(&self) -> u64 {
        NANOS_PER_SECOND * u64::from(Speed::UNIT) * u64::from(self.rate.seconds())
    }

    #[inline]
    fn gain_per_nano(&self) -> u64 {
        u64::from(self.rate.ticks()) * u64::from(self.speed.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DAY_NANOS: u64 = 24 * 60 * 60 * NANOS_PER_SECOND;
    /// Each game's rate, with the whole ticks in a day, calculated independently of this crate.
    const RATES: [(u32, u32, u64); 4] = [
        (33_513_982, 560_190, 5_168_974),
        (60, 1, 5_184_000),
        (1_193_182, 65_536, 1_573_042),
        (5, 1, 432_000),
    ];

    fn clock(rate: TickRate) -> Clock {
        Clock {
            phase: 0,
            rate,
            speed: Speed::NORMAL,
        }
    }

    /// Feeds a day to a clock, in display frames that end at these times.
    fn ticks_in_a_day(rate: TickRate, frame_ends: impl Iterator<Item = u64>) -> u64 {
        let (mut clock, mut now, mut ticks) = (clock(rate), 0, 0);
        for end in frame_ends
            .take_while(|&end| end < DAY_NANOS)
            .chain([DAY_NANOS])
        {
            ticks += clock.elapse(Duration::from_nanos(end - now)).0;
            now = end;
        }
        ticks
    }

    #[test]
    fn a_day_ends_on_the_same_exact_tick_at_any_display_rate() {
        for (ticks, seconds, expected) in RATES {
            let rate = TickRate::new(ticks, seconds).unwrap();
            for hertz in [30, 60, 144] {
                let frame_ends = (1..).map(|frame| frame * NANOS_PER_SECOND / hertz);
                assert_eq!(
                    ticks_in_a_day(rate, frame_ends),
                    expected,
                    "{rate} at {hertz}"
                );
            }
            let jittered = (1_u64..).scan(0, |now, frame| {
                *now += frame.wrapping_mul(0x9E37_79B9_7F4A_7C15) % 50_000_000;
                Some(*now)
            });
            assert_eq!(ticks_in_a_day(rate, jittered), expected, "{rate} jittered");
        }
    }

    #[test]
    fn pauses_and_changes_of_speed_add_no_drift() {
        let rate = TickRate::new(1_193_182, 65_536).unwrap();
        let (mut clock, mut ticks) = (clock(rate), 0);
        for _ in 0..10_000 {
            for (factor, millis) in [(0.125, 8), (0.0, 700), (8.0, 1), (1.0 / 3.0, 3)] {
                clock.speed = Speed::new(factor);
                ticks += clock.elapse(Duration::from_millis(millis)).0;
            }
        }
        assert_eq!(Ticks(ticks), rate.tick_at(Duration::from_secs(100)));
    }

    #[test]
    fn the_next_tick_comes_exactly_when_promised() {
        let mut clock = clock(TickRate::new(33_513_982, 560_190).unwrap());
        clock.elapse(Duration::from_millis(7));
        let wait = clock.until_next_tick().unwrap();
        assert_eq!(clock.elapse(wait - Duration::from_nanos(1)), Ticks(0));
        assert_eq!(clock.elapse(Duration::from_nanos(1)), Ticks(1));
    }
}
