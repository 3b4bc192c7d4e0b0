//! The operations that both editions' pixel streams use: start a row, skip pixels and draw a run.

use std::ops::Range;

use super::shape::Shape;

/// The reason why decoding a window of commands stopped.
pub(super) enum Stop {
    End,
    BetweenCommands,
    InsideRun,
}

/// A picture being decoded. All 256 indices can be drawn, so transparency is stored separately.
pub(super) struct PixelWriter {
    pub indices: Vec<u8>,
    pub drawn: Vec<bool>,
    /// The file offset of the next command.
    pub offset: u64,
    /// The file offset at which the current row claims to end.
    pub row_end: u64,
    width: usize,
    /// The positions in the current row that are still to be written. The range is empty above and
    /// below the picture.
    ahead: Range<usize>,
}

impl PixelWriter {
    /// Creates a writer that starts above the first row.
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

    /// Moves right by `count` pixels, and returns the skipped positions that lie inside the
    /// picture.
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
