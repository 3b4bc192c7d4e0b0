//! Pixel streams. Both editions have the same commands, and spell them differently.

use super::pen::{Pen, Stop};
use super::shape::{Origin, Shape};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::source::Source;

/// An archive does not say how long a stream is, so it is read this much at a time.
const WINDOW_BYTES: u64 = 16 << 10;

/// A decoded picture, in the indices of its file.
pub(super) struct Pixels {
    pub indices: Vec<u8>,
    pub drawn: Vec<bool>,
    /// The file ended between two commands, before the stream did.
    pub is_cut: bool,
}

/// The shape's size must already have been counted against the limits.
pub(super) fn decode(
    file: &Source,
    origin: Origin,
    shape: &Shape,
    limits: &Limits,
) -> Result<Pixels> {
    let start = shape.stream_offset;
    let declared_end = shape
        .stream_len
        .map_or(u64::MAX, |len| start + u64::from(len));
    let end = declared_end.min(file.len());
    if start >= end && declared_end > end {
        return Err(Error::truncated("pixel stream", start));
    }
    let mut pen = Pen::new(shape);
    let follow = match origin {
        Origin::Dos => follow_dos,
        _ => follow_windows,
    };
    let is_cut = loop {
        limits.check_member("the pixel stream", pen.offset - start)?;
        let left = end.saturating_sub(pen.offset);
        let window = file.peek(pen.offset, left.min(WINDOW_BYTES))?;
        match follow(&mut pen, &window) {
            Stop::End => break false,
            _ if left > WINDOW_BYTES => {}
            Stop::BetweenCommands => break declared_end > end,
            Stop::InsideRun => return Err(Error::truncated("pixel run", pen.offset)),
        }
    };
    Ok(Pixels {
        indices: pen.indices,
        drawn: pen.drawn,
        is_cut,
    })
}

/// Obeys the whole commands in `window`, which starts at the pen's offset: a count, then an opcode.
fn follow_windows(pen: &mut Pen, window: &[u8]) -> Stop {
    const FILLER: u8 = 0;
    const NEXT_ROW: u8 = 1;
    const SKIP: u8 = 3;
    const RUN: u8 = 4;
    let base = pen.offset;
    while let Some(&[count, opcode, ref rest @ ..]) = window.get((pen.offset - base) as usize..) {
        let mut next = pen.offset + 2;
        match opcode {
            FILLER => {}
            NEXT_ROW => {
                pen.next_row();
                pen.row_end = next + u64::from(count);
            }
            SKIP => _ = pen.skip(count.into()),
            RUN => {
                let Some(run) = rest.get(..count.into()) else {
                    return Stop::InsideRun;
                };
                pen.draw(run);
                next += u64::from(count);
                // Some editors leave out the pad of an odd run that closes its row.
                next += u64::from(count % 2 == 1 && next != pen.row_end);
            }
            _ => return Stop::End,
        }
        pen.offset = next;
    }
    Stop::BetweenCommands
}

/// The same for DOS, where the opcode comes first, the end has no count, and no run is padded.
fn follow_dos(pen: &mut Pen, mut window: &[u8]) -> Stop {
    const SKIP: u8 = 0x04;
    const RUN: u8 = 0x0C;
    const NEXT_ROW: u8 = 0x10;
    loop {
        let mut length = 2;
        match *window {
            [] | [SKIP | RUN | NEXT_ROW] => return Stop::BetweenCommands,
            [NEXT_ROW, ..] => pen.next_row(),
            [SKIP, count, ..] => _ = pen.skip(count.into()),
            [RUN, count, ref rest @ ..] => {
                let Some(run) = rest.get(..count.into()) else {
                    return Stop::InsideRun;
                };
                pen.draw(run);
                length += run.len();
            }
            _ => return Stop::End,
        }
        window = &window[length..];
        pen.offset += length as u64;
    }
}
