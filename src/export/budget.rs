//! Limits the cost of an export. Work is charged before it is done.

use std::fmt::Display;

use crate::message::{Hint, message};
use crate::{Error, ErrorKind, Limits, Rect, Result, Ticks};

/// Placing a part or a hitbox takes about as long as drawing this many pixels.
const PIXELS_PER_PLACEMENT: u64 = 64;

pub(super) struct Budget {
    limits: Limits,
    frames: u64,
    pixels: u64,
    bytes: usize,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            frames: 0,
            pixels: 0,
            bytes: 0,
        }
    }

    /// Returns the pixels of work done. No work is done past the limit, so the result is capped
    /// there.
    #[cfg(feature = "cli")]
    pub fn pixels(&self) -> u64 {
        self.pixels.min(self.limits.drawn_pixels)
    }

    #[cfg(feature = "cli")]
    pub fn frames(&self) -> u64 {
        self.frames
    }

    pub fn check_ticks(&self, Ticks(ticks): Ticks) -> Result<()> {
        let limit = self.limits.export_ticks;
        if ticks == 0 {
            let error = Error::new(ErrorKind::Argument, "the export would have no frames");
            return Err(error.remedy("choose at least 1 tick"));
        }
        ensure(
            ticks <= limit,
            format_args!("lasts {ticks} ticks, past the limit of {limit}"),
        )
    }

    pub fn check_frames(&self, frames: u64) -> Result<()> {
        let limit = u64::from(self.limits.export_frames);
        ensure(
            frames <= limit,
            format_args!("passes the limit of {limit} frames"),
        )
    }

    pub fn check_bytes(&self, bytes: usize) -> Result<()> {
        let limit = self.limits.item_bytes;
        ensure(
            bytes as u64 <= limit,
            format_args!("passes the limit of {limit} bytes for a file"),
        )
    }

    pub fn spend_frame(&mut self) -> Result<()> {
        self.frames += 1;
        self.check_frames(self.frames)
    }

    /// Adds to the total size of the output. The pages of a sheet, or the files of a folder, share
    /// the limit for one file.
    pub fn spend_bytes(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.check_bytes(self.bytes)
    }

    pub fn spend_placements(&mut self, count: usize) -> Result<()> {
        self.spend_pixels(count as u64 * PIXELS_PER_PLACEMENT)
    }

    pub fn spend_pixels(&mut self, pixels: u64) -> Result<()> {
        let limit = self.limits.drawn_pixels;
        self.pixels = self.pixels.saturating_add(pixels);
        let problem =
            format_args!("passes the limit of {limit} pixels for all its frames together");
        ensure(self.pixels <= limit, problem)
    }
}

pub(super) fn area(rect: Rect, zoom: u32) -> u64 {
    let factors = [rect.size().x, rect.size().y, zoom, zoom];
    factors
        .into_iter()
        .map(u64::from)
        .fold(1, u64::saturating_mul)
}

/// Returns the error for an export that exceeds a limit. `problem` continues the sentence "the
/// export ...".
pub(super) fn too_large(problem: impl Display) -> Error {
    let [ticks, anim, view, scale] = ["ticks", "anim", "view", "scale"].map(Hint::option);
    let shorter = message!("choose fewer ", ticks, ", one ", anim);
    Error::new(ErrorKind::Limit, format_args!("the export {problem}")).remedy(message!(
        shorter,
        ", or a smaller ",
        view,
        " or ",
        scale
    ))
}

fn ensure(within: bool, problem: impl Display) -> Result<()> {
    if within {
        Ok(())
    } else {
        Err(too_large(problem))
    }
}
