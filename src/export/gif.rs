//! Encodes a GIF. Each output frame has its own colour table, so palette effects use up no colours.

use std::fmt::Display;

use gif::{AnyExtension, DisposalMethod, Encoder, Extension, Frame, Repeat};

use super::SOFTWARE;
use super::budget::Budget;
use super::cel::{Cel, enlarge};
use super::gif_colors::ColorTable;
use super::merged::MergedFrames;

use crate::message::{Hint, message};
use crate::{Error, ErrorKind, Rect, Result, Warning};

/// The shortest delay, in centiseconds. Browsers slow down any shorter frame.
const MIN_DELAY: u64 = 2;
const MAX_DELAY: u64 = u16::MAX as u64;

pub(super) fn encode(
    merged: &MergedFrames<'_>,
    budget: &Budget,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<u8>> {
    let timed = merged.timed(100, MIN_DELAY)?;
    budget.check_frames(
        timed
            .iter()
            .map(|frame| frame.delay.div_ceil(MAX_DELAY))
            .sum(),
    )?;

    let mut writer = Writer::new(merged, budget)?;
    let mut cel = merged.draw(timed[0].tick)?;
    // The animation loops, so the last picture is followed by the first.
    for (frame, next) in timed.iter().zip(timed.iter().cycle().skip(1)) {
        let next = merged.draw(next.tick)?;
        let wiped = next.needs_clearing(&cel);
        writer.write(std::mem::replace(&mut cel, next), wiped, frame.delay)?;
    }

    if merged.is_stippled {
        warnings.push(Warning::skipped(message!(
            "a GIF has no translucency, so it was stippled; an APNG keeps it, and ",
            Hint::option("background"),
            " blends it"
        )));
    }
    if writer.has_lost_colors {
        warnings.push(Warning::skipped(
            "a GIF frame holds 256 colours, so some were approximated; an APNG keeps them all",
        ));
    }
    writer.encoder.into_inner().map_err(encoding_error)
}

struct Writer<'a> {
    encoder: Encoder<Vec<u8>>,
    merged: &'a MergedFrames<'a>,
    budget: &'a Budget,
    /// The picture that a decoder shows before the next output frame is drawn over it.
    below: Option<Cel>,
    has_lost_colors: bool,
}

impl<'a> Writer<'a> {
    fn new(merged: &'a MergedFrames<'a>, budget: &'a Budget) -> Result<Self> {
        let [width, height] = merged.size.to_array().map(|side| {
            u16::try_from(side)
                .map_err(|_| encoding_error("a side is past the limit of 65535 pixels"))
        });
        let mut encoder = Encoder::new(Vec::new(), width?, height?, &[]).map_err(encoding_error)?;
        // A GIF stores the number of repeats, which does not include the first play.
        let repeat = merged
            .loops
            .checked_sub(1)
            .map_or(Repeat::Infinite, Repeat::Finite);
        if repeat != Repeat::Finite(0) {
            encoder.set_repeat(repeat).map_err(encoding_error)?;
        }
        let comment = AnyExtension::from(Extension::Comment);
        encoder
            .write_raw_extension(comment, &[SOFTWARE.as_bytes()])
            .map_err(encoding_error)?;
        Ok(Self {
            encoder,
            merged,
            budget,
            below: None,
            has_lost_colors: false,
        })
    }

    /// Writes one picture. `wiped` bounds the pixels that must be clear again after it.
    fn write(&mut self, mut cel: Cel, wiped: Option<Rect>, delay: u64) -> Result<()> {
        let changed = self
            .below
            .as_ref()
            .map_or(cel.rect(), |below| cel.change_from(below));
        // A GIF frame cannot clear a pixel. It can only have its whole rectangle cleared
        // afterwards.
        let rect = wiped.map_or(changed, |wiped| changed.union(wiped));
        let mut frame = self.frame(&cel, rect);
        let pieces = delay.div_ceil(MAX_DELAY);
        for piece in 0..pieces {
            frame.delay = ((delay + piece) / pieces) as u16;
            if wiped.is_some() && piece + 1 == pieces {
                frame.dispose = DisposalMethod::Background;
                cel.wipe(rect);
            }
            self.encoder.write_frame(&frame).map_err(encoding_error)?;
            self.budget.check_bytes(self.encoder.get_ref().len())?;
        }
        self.below = Some(cel);
        Ok(())
    }

    /// Returns the GIF frame for `rect` of `cel`, which stores only the pixels that have changed.
    fn frame(&mut self, cel: &Cel, rect: Rect) -> Frame<'static> {
        let (is_opaque, zoom) = (self.merged.is_opaque, self.merged.zoom);
        let patch = self
            .below
            .as_ref()
            .map_or_else(|| cel.crop(rect), |below| cel.crop_changes(below, rect));
        let exact = ColorTable::exact(&patch).or_else(|| ColorTable::exact(&cel.crop(rect)));
        self.has_lost_colors |= exact.is_none();
        let mut indexed = exact.unwrap_or_else(|| ColorTable::approximate(&patch));
        if !is_opaque {
            indexed.add_clear_if_room();
        }
        let (corner, size) = (rect.min().as_uvec2() * zoom, rect.size() * zoom);
        Frame {
            left: corner.x as u16,
            top: corner.y as u16,
            width: size.x as u16,
            height: size.y as u16,
            dispose: DisposalMethod::Keep,
            transparent: indexed.clear_index(),
            palette: Some(
                indexed
                    .colors
                    .iter()
                    .flat_map(|&[rgb @ .., _]| rgb)
                    .collect(),
            ),
            buffer: enlarge(indexed.indices, patch.size.x, zoom).into(),
            ..Frame::default()
        }
    }
}

fn encoding_error(reason: impl Display) -> Error {
    let problem = format_args!("the animation cannot be stored as a GIF: {reason}");
    Error::new(ErrorKind::Limit, problem)
}
