//! `START.DAT`: nameless members that the game knows by position.

use super::archive::{Archive, first_found};
use super::offsets::OffsetTable;
use crate::error::{Result, Warning};
use crate::source::Source;

const ENGLISH_CHARACTERS: usize = 44;
const SPRITES: usize = 71;
/// How many members are searched if the sprite archive is not in its usual place. The game has 98.
const SEARCHED_MEMBERS: usize = 256;

pub(super) struct Start {
    table: OffsetTable,
    /// The main sprite archive, which the game calls ANM00.
    pub sprites: Archive,
    sprites_position: usize,
}

impl Start {
    pub(super) fn recognize(file: &Source) -> Result<Option<Self>> {
        let table = OffsetTable::read(file)?.map(OffsetTable::rebased);
        let Some(table) = table.filter(|table| table.first_offset() >= table.end()) else {
            return Ok(None);
        };
        let archive_at = |position: usize| {
            let archive = Archive::recognize(&member(&table, position)?)?;
            Ok(archive.map(|archive| (archive, position)))
        };
        // Damage where the sprites belong is reported, not hidden behind some other archive.
        let mut found = if SPRITES < table.count() {
            archive_at(SPRITES)?
        } else {
            None
        };
        if found.is_none() {
            found = first_found((0..table.count().min(SEARCHED_MEMBERS)).map(archive_at))?;
        }
        Ok(found.map(|(sprites, sprites_position)| Self {
            table,
            sprites,
            sprites_position,
        }))
    }

    pub(super) fn character_table(&self) -> Result<Option<Source>> {
        (ENGLISH_CHARACTERS < self.table.count())
            .then(|| member(&self.table, ENGLISH_CHARACTERS))
            .transpose()
    }

    pub(super) fn warning(&self) -> Option<Warning> {
        let position = self.sprites_position;
        (position != SPRITES).then(|| {
            Warning::guessed(format_args!(
                "member {SPRITES} of START.DAT is no sprite archive, so member {position} is used"
            ))
        })
    }
}

fn member(table: &OffsetTable, position: usize) -> Result<Source> {
    table.member(format_args!("member {position}"), position)
}
