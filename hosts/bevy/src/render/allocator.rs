//! A best-fit allocator of ranges. An allocated range never moves.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Default)]
pub(super) struct Allocator {
    /// Everything from here on is free.
    end: u32,
    /// The length of each gap before `end`, keyed by its start. No two gaps touch.
    gaps: BTreeMap<u32, u32>,
    /// The same gaps, as pairs of a length and a start.
    by_length: BTreeSet<(u32, u32)>,
}

impl Allocator {
    /// Returns the total length that is allocated.
    pub fn used(&self) -> u32 {
        self.end - self.gaps.values().sum::<u32>()
    }

    /// Allocates from the smallest gap that fits, or else from the end. Returns `None` if that
    /// would pass `limit`.
    pub fn allocate(&mut self, length: u32, limit: u32) -> Option<Range<u32>> {
        let Some(&(room, start)) = self.by_length.range((length, 0)..).next() else {
            let start = self.end;
            self.end = start.checked_add(length).filter(|&end| end <= limit)?;
            return Some(start..self.end);
        };
        self.remove_gap(start, room);
        if room > length {
            self.add_gap(start + length, room - length);
        }
        Some(start..start + length)
    }

    pub fn free(&mut self, Range { mut start, mut end }: Range<u32>) {
        if let Some((&before, &length)) = self.gaps.range(..start).next_back()
            && before + length == start
        {
            self.remove_gap(before, length);
            start = before;
        }
        if let Some(&length) = self.gaps.get(&end) {
            self.remove_gap(end, length);
            end += length;
        }
        match end == self.end {
            true => self.end = start,
            false => self.add_gap(start, end - start),
        }
    }

    fn add_gap(&mut self, start: u32, length: u32) {
        self.gaps.insert(start, length);
        self.by_length.insert((length, start));
    }

    fn remove_gap(&mut self, start: u32, length: u32) {
        self.gaps.remove(&start);
        self.by_length.remove(&(length, start));
    }
}
