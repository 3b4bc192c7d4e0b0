//! The table of offsets that opens both `START.DAT` and a sprite archive.

use std::fmt::Display;
use std::ops::Range;

use super::entry_count;
use crate::error::Result;
use crate::source::{Reader, Source};

const COUNT_BYTES: u64 = 4;

/// A count, then where each member starts. A member ends where the next starts.
pub(super) struct OffsetTable {
    pub file: Source,
    starts: Vec<u64>,
}

impl OffsetTable {
    /// `None` if the file does not open with such a table. Offsets may lie past the end of the
    /// file, so that a cut file keeps the members that are left.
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

    /// Applies the rule that offsets starting at 0 count from the end of the table.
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

    /// Where the table itself ends.
    pub(super) fn end(&self) -> u64 {
        COUNT_BYTES + 4 * self.count() as u64
    }

    pub(super) fn first_offset(&self) -> u64 {
        self.starts[0]
    }

    /// Where a member claims to lie.
    pub(super) fn range(&self, position: usize) -> Range<u64> {
        let start = self.starts[position];
        let next = self.starts.get(position + 1).copied();
        start..next.unwrap_or(self.file.len()).max(start)
    }

    pub(super) fn member(&self, name: impl Display, position: usize) -> Result<Source> {
        clipped_member(&self.file, name, &self.range(position))
    }
}

/// As much of `range` as the file has, so that a cut is reported at the field where it falls.
pub(super) fn clipped_member(
    file: &Source,
    name: impl Display,
    range: &Range<u64>,
) -> Result<Source> {
    let [start, end] = [range.start, range.end].map(|offset| offset.min(file.len()));
    file.inner_file(name, start, end - start)
}
