//! A sprite archive, which holds sheet files by sprite id.

use std::collections::HashSet;

use super::offsets::OffsetTable;
use super::sheet_file::is_sheet_file;
use crate::error::{Error, Result};
use crate::source::{Reader, Source};

pub(super) struct Archive {
    table: OffsetTable,
    /// The sprite id of each member.
    ids: Vec<u16>,
}

/// A summary of an archive's members.
#[derive(Default)]
pub(super) struct Summary {
    /// The sprite ids in stored order, without duplicates. Sprites that cannot be read are
    /// included.
    pub sprites: Vec<u16>,
    /// How many members are not sheet files.
    pub non_sheets: usize,
    /// How many members have the same id as an earlier one.
    pub duplicates: usize,
}

impl Archive {
    /// Reads the directory without checking any member. This suits a file whose name shows that it
    /// is an archive.
    pub(super) fn read(file: &Source) -> Result<Option<Self>> {
        let Some(table) = OffsetTable::read(file)? else {
            return Ok(None);
        };
        let id_bytes = 2 * table.count() as u64;
        if table.first_offset() < table.end() + id_bytes {
            return Ok(None);
        }
        let bytes = file.peek(table.end(), id_bytes)?;
        let ids = Reader::new(&bytes).records(table.count(), |reader| reader.u16_le("sprite id"));
        Ok(ids.ok().map(|ids| Self { table, ids }))
    }

    /// Reads the directory, and also requires at least one member to be a sheet file.
    pub(super) fn recognize(file: &Source) -> Result<Option<Self>> {
        let Some(archive) = Self::read(file)? else {
            return Ok(None);
        };
        let probes = (0..archive.ids.len()).map(|position| archive.probe(position));
        Ok(first_found(probes)?.map(|_| archive))
    }

    /// Returns the archive's unpacked size in bytes.
    pub(super) fn len(&self) -> u64 {
        self.table.file.len()
    }

    /// Returns the first sheet file with this id. Fails if only members that are not sheet files
    /// have the id.
    pub(super) fn sprite(&self, id: u16) -> Result<Option<Source>> {
        let mut non_sheet = None;
        for position in (0..self.ids.len()).filter(|&position| self.ids[position] == id) {
            match self.sheet_file(position)? {
                Some(file) => return Ok(Some(file)),
                None => non_sheet = non_sheet.or(Some(position)),
            }
        }
        non_sheet.map_or(Ok(None), |position| {
            let offset = self.table.range(position).start;
            Err(
                Error::invalid(format_args!("sprite {id}"), offset, "is not a sheet file")
                    .remedy("it is a texture, or else the file is truncated or corrupt")
                    .in_file(self.table.file.name()),
            )
        })
    }

    /// Returns the path of each member.
    pub(super) fn member_names(&self) -> impl Iterator<Item = String> {
        (self.ids.iter()).map(|id| format!("{}/sprite {id}", self.table.file.name()))
    }

    /// Summarises the members. If `looks_inside` is false, none is read, and every member is taken
    /// for a sheet file.
    pub(super) fn summarize(&self, looks_inside: bool) -> Summary {
        let (mut summary, mut seen) = (Summary::default(), HashSet::new());
        for (position, &id) in self.ids.iter().enumerate() {
            if looks_inside && matches!(self.sheet_file(position), Ok(None)) {
                summary.non_sheets += 1;
            } else if seen.insert(id) {
                summary.sprites.push(id);
            } else {
                summary.duplicates += 1;
            }
        }
        summary
    }

    /// Works like [`Self::probe`], but fails if the member is too truncated to classify.
    fn sheet_file(&self, position: usize) -> Result<Option<Source>> {
        let (found, range) = (self.probe(position)?, self.table.range(position));
        if found.is_none() && range.end > self.len() {
            let field = format_args!("sprite {}", self.ids[position]);
            return Err(Error::truncated(field, range.start).in_file(self.table.file.name()));
        }
        Ok(found)
    }

    /// Returns the member if it is a sheet file.
    fn probe(&self, position: usize) -> Result<Option<Source>> {
        let name = format_args!("sprite {}", self.ids[position]);
        let member = self.table.member(name, position)?;
        Ok(is_sheet_file(&member)?.then_some(member))
    }
}

/// Returns the first value that an attempt finds. An error is returned only if no attempt finds
/// one.
pub(super) fn first_found<T>(
    attempts: impl Iterator<Item = Result<Option<T>>>,
) -> Result<Option<T>> {
    let mut outcome = Ok(None);
    for attempt in attempts {
        match attempt {
            Ok(Some(_)) => return attempt,
            Ok(None) | Err(_) => outcome = outcome.and(attempt),
        }
    }
    outcome
}
