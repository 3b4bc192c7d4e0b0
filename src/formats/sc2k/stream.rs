//! The pixel stream of archives and tile sets: pairs of a count and an opcode.

use std::ops::Range;

use super::shape::Shape;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::source::Source;

const FILLER: u8 = 0;
const NEXT_ROW: u8 = 1;
const SKIP: u8 = 3;
const RUN: u8 = 4;

/// An archive does not say how long a stream is, so it is read this much at a time.
const WINDOW_BYTES: u64 = 16 << 10;

/// A decoded picture. All 256 indices can be drawn, so transparency is kept apart.
pub(super) struct Pixels {
    pub indices: Vec<u8>,
    pub drawn: Vec<bool>,
    /// The file ended between two commands, before the stream did.
    pub is_cut: bool,
}

/// The shape's size must already have been counted against the limits.
pub(super) fn decode(file: &Source, shape: &Shape, limits: &Limits) -> Result<Pixels> {
    let start = shape.stream_offset;
    let declared_end = shape
        .stream_len
        .map_or(u64::MAX, |len| start + u64::from(len));
    let end = declared_end.min(file.len());
    if start >= end && declared_end > end {
        return Err(Error::truncated("pixel stream", start));
    }
    let mut pen = Pen::new(shape);
    let is_cut = loop {
        limits.check_member("the pixel stream", pen.offset - start)?;
        let left = end.saturating_sub(pen.offset);
        let window = file.peek(pen.offset, left.min(WINDOW_BYTES))?;
        match pen.follow(&window) {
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

enum Stop {
    End,
    BetweenCommands,
    InsideRun,
}

struct Pen {
    indices: Vec<u8>,
    drawn: Vec<bool>,
    width: usize,
    /// Where in the file the next command lies.
    offset: u64,
    /// Where in the file the current row says that it stops.
    row_end: u64,
    /// The positions of the current row that are still ahead; none above or below the picture.
    ahead: Range<usize>,
}

impl Pen {
    fn new(shape: &Shape) -> Self {
        let area = usize::from(shape.width) * usize::from(shape.height);
        Self {
            indices: vec![0; area],
            drawn: vec![false; area],
            width: shape.width.into(),
            offset: shape.stream_offset,
            row_end: 0,
            ahead: 0..0,
        }
    }

    /// Obeys the whole commands in `window`, which starts at `self.offset`.
    fn follow(&mut self, window: &[u8]) -> Stop {
        let base = self.offset;
        while let Some(&[count, opcode, ref rest @ ..]) =
            window.get((self.offset - base) as usize..)
        {
            let mut next = self.offset + 2;
            match opcode {
                FILLER => {}
                NEXT_ROW => {
                    let start = self.ahead.end;
                    self.ahead = start..(start + self.width).min(self.indices.len());
                    self.row_end = next + u64::from(count);
                }
                SKIP => _ = self.take(count),
                RUN => {
                    let Some(run) = rest.get(..count.into()) else {
                        return Stop::InsideRun;
                    };
                    let span = self.take(count);
                    self.indices[span.clone()].copy_from_slice(&run[..span.len()]);
                    self.drawn[span].fill(true);
                    next += u64::from(count);
                    // Some editors leave out the pad of an odd run that closes its row.
                    next += u64::from(count % 2 == 1 && next != self.row_end);
                }
                _ => return Stop::End,
            }
            self.offset = next;
        }
        Stop::BetweenCommands
    }

    /// Moves right, and returns the positions passed that lie inside the picture.
    fn take(&mut self, count: u8) -> Range<usize> {
        let start = self.ahead.start;
        self.ahead.start = (start + usize::from(count)).min(self.ahead.end);
        start..self.ahead.start
    }
}
