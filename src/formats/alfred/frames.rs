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

/// Consecutive frames of one size within a block of pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct FrameSet {
    /// The first frame's position among the block's pixels.
    pub start: usize,
    pub width: u8,
    pub height: u8,
    pub stride: u16,
    pub count: u32,
}

impl FrameSet {
    /// Returns the position at which the block's next frame set starts.
    pub(super) const fn end(&self) -> usize {
        self.start + self.stride as usize * self.count as usize
    }

    pub(super) fn area(&self) -> usize {
        usize::from(self.width) * usize::from(self.height)
    }

    /// Returns how many of the block's pixels the frames need. The stride may be less than a
    /// frame's area.
    pub(super) fn pixels_needed(&self) -> usize {
        let last = (self.count as usize).checked_sub(1);
        last.map_or(0, |last| {
            self.start + last * usize::from(self.stride) + self.area()
        })
    }

    pub(super) fn reserve(&self, builder: &mut AssetBuilder) -> Result<()> {
        builder.reserve_images(
            self,
            self.count.into(),
            self.width.into(),
            self.height.into(),
        )
    }

    /// Adds the frames to the builder. Pixels that are missing from the end of the block are
    /// transparent, and the warning about them names `owner`.
    pub(super) fn add_frames(
        &self,
        builder: &mut AssetBuilder,
        pixels: &[u8],
        palette: PaletteSlot,
        owner: impl Display,
    ) -> Result<()> {
        self.warn_if_short(builder, pixels, owner);
        for frame in 0..self.count {
            match self.image(pixels, frame)? {
                Some(image) => builder.add_whole_frame(image, palette, IVec2::ZERO),
                None => builder.add_frame(Vec::new(), Vec::new()),
            };
        }
        Ok(())
    }

    pub(super) fn warn_if_short(
        &self,
        builder: &mut AssetBuilder,
        pixels: &[u8],
        owner: impl Display,
    ) {
        if let missing @ 1.. = self
            .pixels_needed()
            .saturating_sub(pixels.len().max(self.start))
        {
            builder.warn(Warning::guessed(format_args!(
                "{owner} lacks its last {}, left transparent",
                counted(missing, "pixel")
            )));
        }
    }

    /// Returns one frame's image, or `None` if the block ends before the frame begins.
    pub(super) fn image(&self, pixels: &[u8], frame: u32) -> Result<Option<Image>> {
        let start = self.start + frame as usize * usize::from(self.stride);
        let Some(rest) = pixels
            .get(start..)
            .filter(|rest| !rest.is_empty() || self.area() == 0)
        else {
            return Ok(None);
        };
        let mut indices = rest[..rest.len().min(self.area())].to_vec();
        indices.resize(self.area(), TRANSPARENT);
        Image::new(
            self.width.into(),
            self.height.into(),
            &indices,
            Some(TRANSPARENT),
        )
        .map(Some)
    }
}

impl Display for FrameSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let frames = counted(self.count as usize, "frame");
        write!(f, "{frames} of {}x{}", self.width, self.height)
    }
}

/// Returns a stored block's pixels, unpacking no more than the first `needed`. The result is
/// shorter if the block is.
pub(super) fn pixels_of(
    block: Vec<u8>,
    is_packed: bool,
    needed: usize,
    limits: &Limits,
) -> Result<Vec<u8>> {
    if !is_packed {
        return Ok(block);
    }
    let max_pixels = limits.check_member("the block of unpacked frames", needed as u64)?;
    Ok(unpack(&block, max_pixels))
}

/// Returns a looping animation that shows each of `frames` for `ticks`.
pub(super) fn uniform_loop(name: &str, frames: Range<u32>, ticks: u16) -> Animation {
    let steps = frames.map(|frame| Step::new(Some(FrameIndex(frame)), ticks));
    Animation::new(steps.collect()).with_name(name)
}
