//! Reads the values that our own exports keep in user data, such as `retrocel ticks=60 seconds=1`.
//!
//! An artist may have changed the file since, so nothing in the user data is ever an error.

use crate::formats::aseprite::sprite::Timing;
use crate::source::Reader;
use crate::time::{TickRate, Ticks};

#[derive(Clone, Copy, Default)]
pub(super) struct UserData<'a>(&'a str);

impl<'a> UserData<'a> {
    /// Reads a user data chunk. Returns `None` unless it holds text that our export wrote.
    pub fn read(mut chunk: Reader<'a>) -> Option<Self> {
        const HAS_TEXT: u32 = 1;
        let has_text = chunk.u32_le("the flags").ok()? & HAS_TEXT != 0;
        let len = chunk.u16_le("the length").ok().filter(|_| has_text)?;
        let text = str::from_utf8(chunk.bytes("the text", len.into()).ok()?).ok()?;
        text.strip_prefix("retrocel ").map(Self)
    }

    pub fn number<T: std::str::FromStr>(self, key: &str) -> Option<T> {
        let mut pairs = self.0.split(' ').filter_map(|pair| pair.split_once('='));
        pairs.find(|&(name, _)| name == key)?.1.parse().ok()
    }

    /// Returns the timing in the game's own ticks, if every duration is still a whole number of
    /// them.
    pub fn timing(self, milliseconds: impl Iterator<Item = u32>) -> Option<Timing> {
        let rate = TickRate::new(self.number("ticks")?, self.number("seconds")?)?;
        let (ticks, thousandths) = (u64::from(rate.ticks()), 1000 * u64::from(rate.seconds()));
        // Both ends of a frame were rounded, so its length is out by less than a millisecond.
        let duration = |milliseconds: u32| {
            let scaled = u64::from(milliseconds) * ticks;
            let nearest = (scaled + thousandths / 2) / thousandths;
            let is_whole = nearest > 0 && scaled.abs_diff(nearest * thousandths) < ticks;
            is_whole.then_some(Ticks(nearest))
        };
        let durations = milliseconds.map(duration).collect::<Option<_>>()?;
        Some(Timing { rate, durations })
    }
}
