//! `ALFRED.3`: Alfred himself, in one packed stream whose layout only the program knows.

use std::ops::Range;

use super::frames::{Reel, even_loop, pixels_of};
use super::packed::stored_len;
use crate::asset::{Asset, AssetBuilder, PaletteSlot};
use crate::error::Result;
use crate::limits::Limits;
use crate::source::Source;

const TICKS_PER_FRAME: u16 = 2;
/// In the order of the animations.
const DIRECTIONS: [&str; 4] = ["right", "left", "towards the viewer", "away"];

/// One of his two sets of frames.
pub(super) struct Posture {
    pub label: &'static str,
    pub reel: Reel,
    /// Each with its frames for each direction.
    pub actions: &'static [(&'static str, &'static [Range<u32>])],
}

pub(super) const UPRIGHT: Posture = Posture {
    label: "Alfred",
    reel: Reel {
        start: 0,
        width: 51,
        height: 102,
        stride: 51 * 102,
        count: 60,
    },
    actions: &[
        ("stand", &[0..1, 9..10, 18..19, 23..24]),
        ("walk", &[1..9, 10..18, 19..23, 24..28]),
        ("talk", &[28..36, 36..44, 44..48, 48..52]),
        ("reach", &[52..54, 54..56, 56..58, 58..60]),
    ],
};

pub(super) const CRAWLING: Posture = Posture {
    label: "Alfred crawling",
    reel: Reel {
        // One stray byte lies between the sets.
        start: UPRIGHT.reel.end() + 1,
        width: 130,
        height: 55,
        stride: 130 * 55,
        count: 18,
    },
    actions: &[("rest", &[0..1, 9..10]), ("crawl", &[1..9, 10..18])],
};

pub(super) const POSTURES: [Posture; 2] = [UPRIGHT, CRAWLING];
const PIXELS: u64 = CRAWLING.reel.end() as u64;
/// A pair for every pixel, and the end mark.
const LONGEST_STREAM: u64 = 2 * PIXELS + 4;

pub(super) fn is_one(file: &Source) -> Result<bool> {
    /// Most other data passes the total within this many bytes, and need not be read on.
    const GLANCE: u64 = 16 << 10;
    // The glance may end inside the end mark, and take half of it for one more run.
    Ok(file.len() <= 2 * LONGEST_STREAM
        && stored_len(&file.peek(0, GLANCE)?) <= PIXELS + u64::from(u8::MAX)
        && stored_len(&file.peek(0, LONGEST_STREAM)?) == PIXELS)
}

impl Posture {
    pub(super) fn pixels(&self, file: &Source, limits: &Limits) -> Result<Vec<u8>> {
        pixels_of(
            file.peek(0, LONGEST_STREAM)?,
            true,
            self.reel.reach(),
            limits,
        )
    }

    pub(super) fn hydrate(
        &self,
        file: &Source,
        mut builder: AssetBuilder,
        palette: PaletteSlot,
        limits: &Limits,
    ) -> Result<Asset> {
        let reel = self.reel;
        reel.reserve(&mut builder)?;
        let pixels = self.pixels(file, limits)?;
        reel.add_frames(&mut builder, &pixels, palette, file.base_name())?;
        for (action, directions) in self.actions {
            for (frames, direction) in directions.iter().zip(DIRECTIONS) {
                let name = format!("{action} {direction}");
                builder.add_animation(even_loop(&name, frames.clone(), TICKS_PER_FRAME));
            }
        }
        builder.set_natural_size(reel.width.into(), reel.height.into());
        builder.finish()
    }
}
