//! Converts ticks to a format's own units of time. Each boundary is rounded from the total since
//! tick 0, so rounding errors never build up.

use std::ops::Range;

use crate::TickRate;

#[derive(Clone, Copy)]
pub(super) struct Timing {
    pub rate: TickRate,
    pub units_per_second: u32,
}

/// An output frame: the tick whose picture it shows, and its delay in the format's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TimedFrame {
    pub tick: u64,
    pub delay: u64,
}

impl Timing {
    pub fn milliseconds(rate: TickRate) -> Self {
        Self {
            rate,
            units_per_second: 1000,
        }
    }

    pub fn delay(self, ticks: &Range<u64>) -> u64 {
        self.time_of(ticks.end) - self.time_of(ticks.start)
    }

    /// Gives each output frame a delay of at least `shortest` units. Any extra time is taken from
    /// the next frame, which is dropped if it has no time left.
    pub fn schedule(self, frames: &[Range<u64>], shortest: u64) -> Vec<TimedFrame> {
        let (mut now, mut timed) = (0, Vec::new());
        for ticks in frames {
            let left = self.time_of(ticks.end).saturating_sub(now);
            if left > 0 || timed.is_empty() {
                let delay = left.max(shortest);
                timed.push(TimedFrame {
                    tick: ticks.start,
                    delay,
                });
                now += delay;
            }
        }
        // The last frame has no next frame to take time from, and would lengthen every loop.
        let excess = now - frames.last().map_or(0, |ticks| self.time_of(ticks.end));
        if let (1.., [.., before, last]) = (excess, &mut timed[..]) {
            before.delay += last.delay - excess;
            timed.pop();
        }
        timed
    }

    fn time_of(self, tick: u64) -> u64 {
        let scaled =
            u128::from(tick) * u128::from(self.rate.seconds()) * u128::from(self.units_per_second);
        let ticks = u128::from(self.rate.ticks());
        u64::try_from((scaled + ticks / 2) / ticks).unwrap_or(u64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_schedule_keeps_its_floor_and_its_total(
            lengths in prop::collection::vec(1_u64..5, 1..200),
            hertz in 1_u32..400,
        ) {
            let mut end = 0;
            let frames: Vec<_> = lengths.iter().map(|length| { end += length; end - length..end }).collect();
            let timing = Timing { rate: TickRate::new(hertz, 1).unwrap(), units_per_second: 100 };
            let timed = timing.schedule(&frames, 2);
            let total: u64 = timed.iter().map(|frame| frame.delay).sum();
            prop_assert!(timed.iter().all(|frame| frame.delay >= 2));
            prop_assert!((total as f64 - end as f64 * 100.0 / f64::from(hertz)).abs() <= 0.5 || total == 2);
        }
    }
}
