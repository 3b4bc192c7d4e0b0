//! An asset as a list of records with named fields.

use std::fmt::{self, Display};
use std::ops::Range;

use super::{Subject, hydrated};
use crate::asset::{Asset, Field, FieldLayout, MAX_RECORDS, Significance, StoredRecord};
use crate::error::{Error, ErrorKind, Result};
use crate::playback::Player;

/// The value of a record's field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(i64),
    Text(String),
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// The named fields of one element of an asset, such as a part, a hitbox or a step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    pub subject: Subject,
    /// The offset of the record's bytes in the item's own file, or their address if they are part
    /// of a program. This is `None` for a record made from hydrated data, which has no bytes.
    pub offset: Option<u64>,
    pub bytes: Vec<u8>,
    pub fields: Vec<RecordField>,
}

/// One named field of a [`Record`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecordField {
    pub name: &'static str,
    pub value: Value,
    /// The field's range within its record's bytes.
    pub bytes: Range<usize>,
    pub(super) significance: Significance,
}

impl Record {
    fn of(stored: &StoredRecord) -> Self {
        let field = |layout: &FieldLayout| {
            let bytes = layout.range(stored.lead);
            Some(RecordField {
                name: layout.name,
                value: Value::Number(layout.value_of(stored.bytes.get(bytes.clone())?)),
                bytes,
                significance: layout.significance,
            })
        };
        Self {
            subject: stored.subject,
            offset: Some(stored.offset),
            bytes: stored.bytes.to_vec(),
            fields: stored.layout.iter().filter_map(field).collect(),
        }
    }

    /// Returns the offset and the bytes of `field`, or `None` if the record has no stored bytes.
    pub fn place_of(&self, field: &RecordField) -> Option<(u64, &[u8])> {
        let offset = self.offset? + field.bytes.start as u64;
        Some((offset, self.bytes.get(field.bytes.clone())?))
    }

    pub(super) fn compared_fields(&self) -> impl Iterator<Item = &RecordField> + Clone {
        (self.fields.iter()).filter(|it| it.significance != Significance::Uncompared)
    }

    /// Sets the value and the bytes of the field called `name`, which must occupy whole bytes.
    fn set(&mut self, name: &str, value: i32) {
        if let Some(field) = self.fields.iter_mut().find(|it| it.name == name) {
            field.value = Value::Number(value.into());
            let bytes = &mut self.bytes[field.bytes.clone()];
            bytes.copy_from_slice(&value.to_le_bytes()[..field.bytes.len()]);
        }
    }
}

/// Returns the asset's stored records, followed by records made from its hydrated data for anything
/// that those do not cover.
///
/// # Errors
/// Fails if the number of records exceeds the limit.
pub fn records(asset: &Asset) -> Result<Vec<Record>> {
    let stored = asset.stored_records().iter().map(Record::of);
    let records = Vec::from_iter(stored.chain(hydrated::records(asset)).take(MAX_RECORDS + 1));
    if records.len() > MAX_RECORDS {
        let problem = format_args!(
            "it has more parts, hitboxes and steps than the limit of {MAX_RECORDS} that are listed and compared"
        );
        return Err(Error::new(ErrorKind::Limit, problem));
    }
    Ok(records)
}

/// Returns the same as [`records`], but with a room's sprites in the state that the player's edits
/// and ticks have left them in.
///
/// # Errors
/// Fails if the number of records exceeds the limit.
pub fn records_at(player: &Player) -> Result<Vec<Record>> {
    let mut records = records(player.asset())?;
    let sprites = (records.iter_mut()).filter(|it| it.subject.noun == Subject::SPRITE);
    for (record, live) in sprites.zip(player.actors().filter_map(|actor| actor.record)) {
        for field in Field::all() {
            record.set(&field.to_string(), live.get(field).unwrap_or(0));
        }
        record.set("tick_counter", live.tick_counter.into());
        record.set("pass_counter", live.pass_counter.into());
    }
    Ok(records)
}
