//! Ticks, which are a game's unit of time, and exact tick rates.

use std::fmt::{self, Display};
use std::str::FromStr;
use std::time::Duration;

use crate::error::{Error, ErrorKind, Result};

pub(crate) const NANOS_PER_SECOND: u64 = 1_000_000_000;

/// A number of ticks, which are a game's unit of time. As a point in time, it counts from the start
/// of the animation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ticks(pub u64);

impl From<u64> for Ticks {
    fn from(count: u64) -> Self {
        Self(count)
    }
}

impl Display for Ticks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A number of ticks per second, as an exact ratio in lowest terms. For example, NTSC's 59.94 Hz is
/// 60,000 ticks in 1,001 seconds.
///
/// A rate parses from text such as `60`, `59.94` or `60000/1001`. A number with more digits than a
/// rate can hold is rounded, so printing [`TickRate::hertz`] and parsing the text gives the same
/// rate.
///
/// ```
/// use std::time::Duration;
/// use retrocel::{TickRate, Ticks};
///
/// let rate: TickRate = "60000/1001".parse()?;
/// assert_eq!(rate.tick_at(Duration::from_secs(1)), Ticks(59));
/// assert_eq!(rate.time_of(60), Duration::from_millis(1001));
/// # Ok::<(), retrocel::Error>(())
/// ```
#[doc(alias = "fps", alias = "FrameRate")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TickRate {
    ticks: u32,
    seconds: u32,
}

impl TickRate {
    /// The largest denominator. It lets a clock keep its fraction of a tick exactly in 64 bits.
    const MAX_SECONDS: u64 = 1_000_000;

    /// Creates the rate of `ticks` ticks in `seconds` seconds.
    ///
    /// Returns `None` if either is 0, or if `seconds` is over a million once the ratio is in lowest
    /// terms.
    pub const fn new(ticks: u32, seconds: u32) -> Option<Self> {
        Self::reduced(ticks as u64, seconds as u64)
    }

    const fn reduced(ticks: u64, seconds: u64) -> Option<Self> {
        if ticks == 0 || seconds == 0 {
            return None;
        }
        let common = gcd(ticks, seconds);
        let (ticks, seconds) = (ticks / common, seconds / common);
        if ticks > u32::MAX as u64 || seconds > Self::MAX_SECONDS {
            return None;
        }
        Some(Self {
            ticks: ticks as u32,
            seconds: seconds as u32,
        })
    }

    /// Returns a rate whose ticks are `times` as long, or the nearest rate that can be represented.
    pub(crate) fn slowed(self, times: u32) -> Self {
        let seconds = u64::from(self.seconds) * u64::from(times);
        let exact = Self::reduced(self.ticks.into(), seconds);
        exact
            .or_else(|| Self::nearest(self.ticks.into(), seconds.into()))
            .unwrap_or(self)
    }

    /// Returns the last convergent of the ratio's continued fraction that fits in a rate.
    fn nearest(mut numerator: u128, mut denominator: u128) -> Option<Self> {
        let (mut before, mut last, mut nearest) = ([0, 1], [1, 0], None);
        while denominator != 0 {
            let term = u32::try_from(numerator / denominator).ok().map(u64::from);
            let next = term.map(|term| [0, 1].map(|side| term * last[side] + before[side]));
            let fits = |&[ticks, seconds]: &[u64; 2]| {
                ticks <= u32::MAX.into() && seconds <= Self::MAX_SECONDS
            };
            let Some(next @ [ticks, seconds]) = next.filter(fits) else {
                break;
            };
            (before, last, nearest) = (last, next, Self::reduced(ticks, seconds));
            (numerator, denominator) = (denominator, numerator % denominator);
        }
        nearest
    }

    /// Returns the numerator of the ratio.
    #[inline]
    pub fn ticks(self) -> u32 {
        self.ticks
    }

    /// Returns the denominator of the ratio.
    #[inline]
    pub fn seconds(self) -> u32 {
        self.seconds
    }

    /// Returns the ticks per second as a floating-point number, for display.
    pub fn hertz(self) -> f64 {
        f64::from(self.ticks) / f64::from(self.seconds)
    }

    /// Returns the tick that shows once `elapsed` has passed since tick 0.
    pub fn tick_at(self, elapsed: Duration) -> Ticks {
        let count = elapsed.as_nanos() * u128::from(self.ticks) / self.period_nanos();
        Ticks(u64::try_from(count).unwrap_or(u64::MAX))
    }

    /// Returns the first whole nanosecond at which `tick` shows, measured from tick 0.
    pub fn time_of(self, tick: impl Into<Ticks>) -> Duration {
        let nanos = (u128::from(tick.into().0) * self.period_nanos()).div_ceil(self.ticks.into());
        Duration::from_nanos_u128(nanos.min(Duration::MAX.as_nanos()))
    }

    fn period_nanos(self) -> u128 {
        u128::from(NANOS_PER_SECOND) * u128::from(self.seconds)
    }
}

impl Display for TickRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.seconds {
            1 => write!(f, "{} Hz", self.ticks),
            _ => write!(f, "{:.4} Hz", self.hertz()),
        }
    }
}

impl FromStr for TickRate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const MAX_DECIMALS: usize = 24;
        let ratio = || {
            if let Some((ticks, seconds)) = text.split_once('/') {
                return Self::nearest(ticks.parse().ok()?, seconds.parse().ok()?);
            }
            let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
            let (decimals, dropped) =
                decimals.split_at_checked(decimals.len().min(MAX_DECIMALS))?;
            let ticks = format!("{whole}{decimals}").parse().ok()?;
            let is_number = dropped.bytes().all(|digit| digit.is_ascii_digit());
            Self::nearest(ticks, 10_u128.pow(decimals.len() as u32)).filter(|_| is_number)
        };
        ratio().ok_or_else(|| {
            Error::new(
                ErrorKind::Argument,
                format_args!("\"{text}\" is not a tick rate"),
            )
            .remedy("write ticks per second, above 0, as in 60, 59.94 or 60000/1001")
        })
    }
}

pub(crate) const fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rate_parses_as_a_number_or_a_ratio() {
        let parsed = |text: &str| text.parse::<TickRate>().ok();
        assert_eq!(parsed("60"), TickRate::new(60, 1));
        assert_eq!(parsed("59.94"), TickRate::new(2997, 50));
        assert_eq!(parsed("120/2"), TickRate::new(60, 1));
        for bad in [
            "",
            "0",
            "-5",
            "1/0",
            "fast",
            "1.2.3",
            "0.00000001",
            "99999999999",
        ] {
            assert_eq!(parsed(bad), None, "{bad}");
        }
    }

    #[test]
    fn a_rate_comes_back_from_its_hertz() {
        for (ticks, seconds) in [
            (33_513_982, 560_190),
            (1_193_182, 65_536),
            (60_000, 1001),
            (1, 3),
        ] {
            let rate = TickRate::new(ticks, seconds).unwrap();
            assert_eq!(rate.hertz().to_string().parse().ok(), Some(rate));
        }
        let pi: TickRate = "3.14159265358979323846264338327950288".parse().unwrap();
        assert!((pi.hertz() - std::f64::consts::PI).abs() < 1e-11);
    }

    #[test]
    fn a_tick_shows_from_its_time_and_not_a_nanosecond_before() {
        let rate = TickRate::new(33_513_982, 560_190).unwrap();
        for tick in [1, 60, 5_168_975] {
            let time = rate.time_of(tick);
            assert_eq!(rate.tick_at(time), Ticks(tick));
            assert_eq!(
                rate.tick_at(time - Duration::from_nanos(1)),
                Ticks(tick - 1)
            );
        }
    }
}
