//! Frames that lie end to end, without headers, in a block of pixels.

use std::fmt::{self, Display};
use std::ops::Range;

use glam::IVec2;

use super::packed::unpack;
use crate::asset::{Animation, AssetBuilder, FrameIndex, Image, PaletteSlot, Step};
use crate::error::{Result, Warning};
use crate::limits::Limits;
use crate::text::counted;

const TRANSPARENT: u8 = 255;

/// A run of frames of one size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reel {
    /// The first frame's position among the block's pixels.
    pub start: usize,
    pub width: u8,
    pub height: u8,
    pub stride: u16,
    pub count: u32,
}

impl Reel {
    /// Where the next reel of the block starts.
    pub(super) const fn end(&self) -> usize {
        self.start + self.stride as usize * self.count as usize
    }

    pub(super) fn area(&self) -> usize {
        usize::from(self.width) * usize::from(self.height)
    }

    fn frames(&self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        (0..self.count as usize).map(|frame| {
            let start = self.start + frame * usize::from(self.stride);
            start..start + self.area()
        })
    }

    /// How many of the block's pixels are needed. A stride may be less than a frame.
    pub(super) fn reach(&self) -> usize {
        self.frames().next_back().map_or(0, |last| last.end)
    }

    pub(super) fn reserve(&self, builder: &mut AssetBuilder) -> Result<()> {
        builder.reserve_images(
            self,
            self.count.into(),
            self.width.into(),
            self.height.into(),
        )
    }

    /// Pixels missing from the end of the block are transparent. `owner` is what warnings call it.
    pub(super) fn add_frames(
        &self,
        builder: &mut AssetBuilder,
        pixels: &[u8],
        palette: PaletteSlot,
        owner: impl Display,
    ) -> Result<()> {
        if let missing @ 1.. = self.reach().saturating_sub(pixels.len().max(self.start)) {
            builder.warn(Warning::guessed(format_args!(
                "{owner} lacks its last {}, left transparent",
                counted(missing, "pixel")
            )));
        }
        let image = |indices: &[u8]| {
            Image::new(
                self.width.into(),
                self.height.into(),
                indices,
                Some(TRANSPARENT),
            )
        };
        for frame in self.frames() {
            match (pixels.get(frame.clone()), pixels.get(frame.start..)) {
                (Some(whole), _) => builder.add_whole_frame(image(whole)?, palette, IVec2::ZERO),
                (None, Some(part @ [_, ..])) => {
                    let mut padded = part.to_vec();
                    padded.resize(self.area(), TRANSPARENT);
                    builder.add_whole_frame(image(&padded)?, palette, IVec2::ZERO)
                }
                (None, _) => builder.add_frame(Vec::new(), Vec::new()),
            };
        }
        Ok(())
    }
}

impl Display for Reel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let frames = counted(self.count as usize, "frame");
        write!(f, "{frames} of {}x{}", self.width, self.height)
    }
}

/// The first `reach` pixels of a stored block, or as many as it has.
pub(super) fn pixels_of(
    block: Vec<u8>,
    is_packed: bool,
    reach: usize,
    limits: &Limits,
) -> Result<Vec<u8>> {
    if !is_packed {
        return Ok(block);
    }
    let most = limits.check_member("the block of unpacked frames", reach as u64)?;
    Ok(unpack(&block, most))
}

/// A loop that shows each of `frames` for as long.
pub(super) fn even_loop(name: &str, frames: Range<u32>, ticks: u16) -> Animation {
    let steps = frames.map(|frame| Step::new(Some(FrameIndex(frame)), ticks));
    Animation::new(steps.collect()).with_name(name)
}
