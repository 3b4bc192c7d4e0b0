//! Encodes an animated PNG. Each output frame after the first stores only the rectangle that
//! changed.

use std::cell::Cell;
use std::io::{self, Write};

use png::{BlendOp, EncodingError, Writer};

use super::budget::Budget;
use super::cel::Cel;
use super::merged::MergedFrames;
use super::still::{encoder, encoding_error};

use crate::Result;

/// The shortest delay, in milliseconds. Browsers stretch any shorter frame to 100 ms.
const MIN_DELAY: u64 = 11;
const MAX_NUMERATOR: u64 = u16::MAX as u64;

pub(super) fn encode(merged: &MergedFrames<'_>, budget: &Budget) -> Result<Vec<u8>> {
    let timed = merged.timed(1000, MIN_DELAY)?;
    let all = timed.iter().flat_map(|frame| split_delay(frame.delay));
    let count = all.zip(1..).try_fold(0, |_, (_, count)| {
        budget.check_frames(count).map(|()| count)
    })?;

    let (mut bytes, length) = (Vec::new(), Cell::new(0));
    let mut encoder = encoder(
        CountingWriter {
            bytes: &mut bytes,
            length: &length,
        },
        merged.size,
        merged.palette.as_ref(),
    )?;
    encoder
        .set_animated(count as u32, merged.loops.into())
        .map_err(encoding_error)?;
    let mut writer = encoder.write_header().map_err(encoding_error)?;
    let mut earlier = None;
    for frame in timed {
        for delay in split_delay(frame.delay) {
            let cel = merged.draw_to_store(frame.tick)?;
            write_frame(&mut writer, merged, &cel, earlier.as_ref(), delay)
                .map_err(encoding_error)?;
            budget.check_bytes(length.get())?;
            earlier = Some(cel);
        }
    }
    writer.finish().map_err(encoding_error)?;
    Ok(bytes)
}

fn write_frame(
    writer: &mut Writer<impl Write>,
    merged: &MergedFrames<'_>,
    cel: &Cel,
    earlier: Option<&Cel>,
    (numerator, denominator): (u16, u16),
) -> Result<(), EncodingError> {
    let rect = earlier.map_or(cel.rect(), |earlier| cel.change_from(earlier));
    let (patch, blend) = match earlier {
        Some(earlier) if merged.palette.is_none() && cel.needs_clearing(earlier).is_none() => {
            (cel.crop_changes(earlier, rect), BlendOp::Over)
        }
        _ => (cel.crop(rect), BlendOp::Source),
    };
    let (patch, corner) = (
        patch.enlarged(merged.zoom),
        rect.min().as_uvec2() * merged.zoom,
    );
    writer.reset_frame_position()?;
    writer.set_frame_dimension(patch.size.x, patch.size.y)?;
    writer.set_frame_position(corner.x, corner.y)?;
    writer.set_frame_delay(numerator, denominator)?;
    writer.set_blend_op(blend)?;
    match &merged.palette {
        Some(palette) => writer.write_image_data(&palette.bytes_of(&patch)),
        None => writer.write_image_data(patch.pixels.as_flattened()),
    }
}

/// Splits a duration into APNG delays. A delay is a fraction of two 16-bit numbers, so a long
/// duration may need several output frames.
fn split_delay(mut milliseconds: u64) -> impl Iterator<Item = (u16, u16)> {
    std::iter::from_fn(move || {
        let fits =
            |unit: &u64| milliseconds.is_multiple_of(*unit) && milliseconds / unit <= MAX_NUMERATOR;
        let (count, unit) = match [1, 10, 100, 1000].into_iter().find(fits) {
            Some(unit) => (milliseconds / unit, unit),
            // Leave at least a second for the next delay, since browsers stretch very short ones.
            None => ((milliseconds / 1000 - 1).min(MAX_NUMERATOR), 1000),
        };
        milliseconds -= count * unit;
        (count > 0).then_some((count as u16, (1000 / unit) as u16))
    })
}

/// A writer whose length can be read while the encoder has borrowed its bytes.
struct CountingWriter<'a> {
    bytes: &'a mut Vec<u8>,
    length: &'a Cell<usize>,
}

impl Write for CountingWriter<'_> {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.bytes.extend_from_slice(more);
        self.length.set(self.bytes.len());
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_delay_is_split_only_when_no_fraction_holds_it() {
        let split = |milliseconds| split_delay(milliseconds).collect::<Vec<_>>();
        assert_eq!(split(65_535), [(65_535, 1000)]);
        assert_eq!(split(70_000), [(7000, 100)]);
        assert_eq!(split(70_001), [(69, 1), (1001, 1000)]);
        assert_eq!(split(65_600_000), [(65_535, 1), (65_000, 1000)]);
    }
}
