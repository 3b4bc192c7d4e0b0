//! `ALFRED.3`: Alfred himself, in one packed stream whose layout only the game's program knows.

use std::ops::Range;

use super::frames::{FrameSet, pixels_of, uniform_loop};
use super::packed::stored_len;
use crate::asset::{Asset, AssetBuilder, PaletteSlot};
use crate::error::Result;
use crate::limits::Limits;
use crate::source::Source;

const TICKS_PER_FRAME: u16 = 2;
/// The names of the directions, in the order of the animations.
const DIRECTIONS: [&str; 4] = ["right", "left", "towards the viewer", "away"];

/// One of Alfred's two sets of frames, upright or crawling.
pub(super) struct Posture {
    pub label: &'static str,
    pub frame_set: FrameSet,
    /// Each action's name, with its frames for each direction.
    pub actions: &'static [(&'static str, &'static [Range<u32>])],
}

pub(super) const UPRIGHT: Posture = Posture {
    label: "Alfred",
    frame_set: FrameSet {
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
    frame_set: FrameSet {
        // One stray byte lies between the sets.
        start: UPRIGHT.frame_set.end() + 1,
        width: 130,
        height: 55,
        stride: 130 * 55,
        count: 18,
    },
    actions: &[("rest", &[0..1, 9..10]), ("crawl", &[1..9, 10..18])],
};

pub(super) const POSTURES: [Posture; 2] = [UPRIGHT, CRAWLING];
const PIXELS: u64 = CRAWLING.frame_set.end() as u64;
/// The most bytes that the stream can take: a pair for every pixel, plus the end mark.
const MAX_STREAM_BYTES: u64 = 2 * PIXELS + 4;

pub(super) fn is_hero_file(file: &Source) -> Result<bool> {
    /// Most other data exceeds the pixel count within this many bytes, so the rest need not be
    /// read.
    const PREFIX_BYTES: u64 = 16 << 10;
    // The prefix may end inside the end mark, half of which then counts as one more run.
    Ok(file.len() <= 2 * MAX_STREAM_BYTES
        && stored_len(&file.peek(0, PREFIX_BYTES)?) <= PIXELS + u64::from(u8::MAX)
        && stored_len(&file.peek(0, MAX_STREAM_BYTES)?) == PIXELS)
}

impl Posture {
    pub(super) fn pixels(&self, file: &Source, limits: &Limits) -> Result<Vec<u8>> {
        pixels_of(
            file.peek(0, MAX_STREAM_BYTES)?,
            true,
            self.frame_set.pixels_needed(),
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
        let frame_set = self.frame_set;
        frame_set.reserve(&mut builder)?;
        let pixels = self.pixels(file, limits)?;
        frame_set.add_frames(&mut builder, &pixels, palette, file.base_name())?;
        for (action, directions) in self.actions {
            for (frames, direction) in directions.iter().zip(DIRECTIONS) {
                let name = format!("{action} {direction}");
                builder.add_animation(uniform_loop(&name, frames.clone(), TICKS_PER_FRAME));
            }
        }
        builder.set_natural_size(frame_set.width.into(), frame_set.height.into());
        builder.finish()
    }
}
