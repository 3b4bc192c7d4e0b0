//! A sprite archive: sheet files by sprite id.

use std::collections::HashSet;

use super::offsets::OffsetTable;
use super::sheet_file::is_sheet_file;
use crate::error::{Error, Result};
use crate::source::{Reader, Source};

pub(super) struct Archive {
    table: OffsetTable,
    /// One for each member.
    ids: Vec<u16>,
}

/// What an archive's directory offers.
#[derive(Default)]
pub(super) struct Survey {
    /// In stored order, each once. Sprites that cannot be read are among them.
    pub sprites: Vec<u16>,
    /// Members that are not sheet files.
    pub strangers: usize,
    /// Members whose id an earlier one has.
    pub repeats: usize,
}

impl Archive {
    /// Judges by the directory alone, for a file that is known by name to be an archive.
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

    /// Also asks that some member be a sheet file.
    pub(super) fn recognize(file: &Source) -> Result<Option<Self>> {
        let Some(archive) = Self::read(file)? else {
            return Ok(None);
        };
        let probes = (0..archive.ids.len()).map(|position| archive.probe(position));
        Ok(first_found(probes)?.map(|_| archive))
    }

    /// In bytes, unpacked.
    pub(super) fn len(&self) -> u64 {
        self.table.file.len()
    }

    /// The first sheet file with this id. It is an error if only other things have the id.
    pub(super) fn sprite(&self, id: u16) -> Result<Option<Source>> {
        let mut stranger = None;
        for position in (0..self.ids.len()).filter(|&position| self.ids[position] == id) {
            match self.sheet_file(position)? {
                Some(file) => return Ok(Some(file)),
                None => stranger = stranger.or(Some(position)),
            }
        }
        stranger.map_or(Ok(None), |position| {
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

    /// Unless it `looks_inside`, every member is taken for a sheet file and none is read.
    pub(super) fn survey(&self, looks_inside: bool) -> Survey {
        let (mut survey, mut seen) = (Survey::default(), HashSet::new());
        for (position, &id) in self.ids.iter().enumerate() {
            if looks_inside && matches!(self.sheet_file(position), Ok(None)) {
                survey.strangers += 1;
            } else if seen.insert(id) {
                survey.sprites.push(id);
            } else {
                survey.repeats += 1;
            }
        }
        survey
    }

    /// As [`Self::probe`], but a member too cut to judge is an error.
    fn sheet_file(&self, position: usize) -> Result<Option<Source>> {
        let (found, range) = (self.probe(position)?, self.table.range(position));
        if found.is_none() && range.end > self.len() {
            let field = format_args!("sprite {}", self.ids[position]);
            return Err(Error::truncated(field, range.start).in_file(self.table.file.name()));
        }
        Ok(found)
    }

    /// The member, if it is a sheet file.
    fn probe(&self, position: usize) -> Result<Option<Source>> {
        let name = format_args!("sprite {}", self.ids[position]);
        let member = self.table.member(name, position)?;
        Ok(is_sheet_file(&member)?.then_some(member))
    }
}

/// The first thing found. A failed attempt matters only if nothing is.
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
