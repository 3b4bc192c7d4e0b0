//! The table of offsets that starts both `START.DAT` and a sprite archive.

use std::fmt::Display;
use std::ops::Range;

use super::entry_count;
use crate::error::Result;
use crate::source::{Reader, Source};

const COUNT_BYTES: u64 = 4;

/// A count followed by the offset of each member. A member ends where the next one starts.
pub(super) struct OffsetTable {
    pub file: Source,
    starts: Vec<u64>,
}

impl OffsetTable {
    /// Reads the table, or returns `None` if the file does not start with one. Offsets may lie past
    /// the end of the file, so that a truncated file keeps its remaining members.
    pub(super) fn read(file: &Source) -> Result<Option<Self>> {
        let Some(count) = entry_count(file)? else {
            return Ok(None);
        };
        let bytes = file.peek(COUNT_BYTES, 4 * u64::from(count))?;
        let offset = |reader: &mut Reader<'_>| reader.u32_le("member offset").map(u64::from);
        let starts = Reader::new(&bytes).records(count as usize, offset).ok();
        Ok(starts
            .filter(|starts| starts.is_sorted())
            .map(|starts| Self {
                file: file.clone(),
                starts,
            }))
    }

    /// Makes the offsets absolute. If the first offset is 0, they all count from the end of the
    /// table.
    pub(super) fn rebased(mut self) -> Self {
        if self.first_offset() == 0 {
            let base = self.end();
            self.starts.iter_mut().for_each(|start| *start += base);
        }
        self
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len()
    }

    /// Returns the offset at which the table itself ends.
    pub(super) fn end(&self) -> u64 {
        COUNT_BYTES + 4 * self.count() as u64
    }

    pub(super) fn first_offset(&self) -> u64 {
        self.starts[0]
    }

    /// Returns a member's range according to the table, which may run past the end of the file.
    pub(super) fn range(&self, position: usize) -> Range<u64> {
        let start = self.starts[position];
        let next = self.starts.get(position + 1).copied();
        start..next.unwrap_or(self.file.len()).max(start)
    }

    pub(super) fn member(&self, name: impl Display, position: usize) -> Result<Source> {
        clipped_member(&self.file, name, &self.range(position))
    }
}

/// Opens as much of `range` as the file has, so that truncation is reported at the field where it
/// occurs.
pub(super) fn clipped_member(
    file: &Source,
    name: impl Display,
    range: &Range<u64>,
) -> Result<Source> {
    let [start, end] = [range.start, range.end].map(|offset| offset.min(file.len()));
    file.inner_file(name, start, end - start)
}
