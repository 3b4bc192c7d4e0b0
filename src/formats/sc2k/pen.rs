//! What the pixel streams of both editions do: go down a row, skip, and draw.

use std::ops::Range;

use super::shape::Shape;

/// Why a reader of commands stopped.
pub(super) enum Stop {
    End,
    BetweenCommands,
    InsideRun,
}

/// A picture being decoded. All 256 indices can be drawn, so transparency is kept apart.
pub(super) struct Pen {
    pub indices: Vec<u8>,
    pub drawn: Vec<bool>,
    /// Where in the file the next command lies.
    pub offset: u64,
    /// Where in the file the current row says that it stops.
    pub row_end: u64,
    width: usize,
    /// The positions of the current row that are still ahead; none above or below the picture.
    ahead: Range<usize>,
}

impl Pen {
    /// It starts above the first row.
    pub(super) fn new(shape: &Shape) -> Self {
        let area = usize::from(shape.width) * usize::from(shape.height);
        Self {
            indices: vec![0; area],
            drawn: vec![false; area],
            offset: shape.stream_offset,
            row_end: 0,
            width: shape.width.into(),
            ahead: 0..0,
        }
    }

    pub(super) fn next_row(&mut self) {
        let start = self.ahead.end;
        self.ahead = start..(start + self.width).min(self.indices.len());
    }

    /// Moves right, and returns the positions passed that lie inside the picture.
    pub(super) fn skip(&mut self, count: usize) -> Range<usize> {
        let start = self.ahead.start;
        self.ahead.start = (start + count).min(self.ahead.end);
        start..self.ahead.start
    }

    pub(super) fn draw(&mut self, run: &[u8]) {
        let span = self.skip(run.len());
        self.indices[span.clone()].copy_from_slice(&run[..span.len()]);
        self.drawn[span].fill(true);
    }
}
