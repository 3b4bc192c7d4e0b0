//! Animated PNG. After the first, each frame stores only the rectangle that changed.

use std::cell::Cell;
use std::io::{self, Write};

use png::{BlendOp, EncodingError, Writer};

use super::budget::Budget;
use super::cel::Cel;
use super::merged::MergedFrames;
use super::still::{encoder, refused};

use crate::Result;

/// In milliseconds. Browsers stretch any frame that is shorter to 100.
const SHORTEST: u64 = 11;
const MOST: u64 = u16::MAX as u64;

pub(super) fn encode(merged: &MergedFrames<'_>, budget: &Budget) -> Result<Vec<u8>> {
    let timed = merged.timed(1000, SHORTEST)?;
    let all = timed.iter().flat_map(|frame| fractions(frame.delay));
    let count = all.zip(1..).try_fold(0, |_, (_, count)| {
        budget.admit_frames(count).map(|()| count)
    })?;

    let (mut bytes, length) = (Vec::new(), Cell::new(0));
    let mut encoder = encoder(
        Measured {
            bytes: &mut bytes,
            length: &length,
        },
        merged.size,
        merged.palette.as_ref(),
    )?;
    encoder
        .set_animated(count as u32, merged.loops.into())
        .map_err(refused)?;
    let mut writer = encoder.write_header().map_err(refused)?;
    let mut earlier = None;
    for frame in timed {
        for delay in fractions(frame.delay) {
            let cel = merged.draw_to_store(frame.tick)?;
            write_frame(&mut writer, merged, &cel, earlier.as_ref(), delay).map_err(refused)?;
            budget.admit_bytes(length.get())?;
            earlier = Some(cel);
        }
    }
    writer.finish().map_err(refused)?;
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
        Some(earlier) if merged.palette.is_none() && cel.uncovered(earlier).is_none() => {
            (cel.cut_over(earlier, rect), BlendOp::Over)
        }
        _ => (cel.cut(rect), BlendOp::Source),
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

/// A delay is a fraction of two 16-bit numbers, so a long one may take several frames.
fn fractions(mut milliseconds: u64) -> impl Iterator<Item = (u16, u16)> {
    std::iter::from_fn(move || {
        let fits = |unit: &u64| milliseconds.is_multiple_of(*unit) && milliseconds / unit <= MOST;
        let (count, unit) = match [1, 10, 100, 1000].into_iter().find(fits) {
            Some(unit) => (milliseconds / unit, unit),
            // A second is left over, since browsers stretch a very short frame.
            None => ((milliseconds / 1000 - 1).min(MOST), 1000),
        };
        milliseconds -= count * unit;
        (count > 0).then_some((count as u16, (1000 / unit) as u16))
    })
}

/// Lets the length be read while the encoder holds the bytes.
struct Measured<'a> {
    bytes: &'a mut Vec<u8>,
    length: &'a Cell<usize>,
}

impl Write for Measured<'_> {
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
        let split = |milliseconds| fractions(milliseconds).collect::<Vec<_>>();
        assert_eq!(split(65_535), [(65_535, 1000)]);
        assert_eq!(split(70_000), [(7000, 100)]);
        assert_eq!(split(70_001), [(69, 1), (1001, 1000)]);
        assert_eq!(split(65_600_000), [(65_535, 1), (65_000, 1000)]);
    }
}
