//! Prints an item's records, field by field.

use std::io::{self, Write};

use retrocel::FrameIndex;
use retrocel::diff::{Record, RecordField};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::records;
use crate::terminal::{Output, hex};

/// Returns the records that the text report shows: those of `frame` if one is given, or else all of
/// them if `wants_all` is set. By default, only the few that describe a whole sprite or tile are
/// shown.
pub fn chosen(records: &[Record], wants_all: bool, frame: Option<FrameIndex>) -> Vec<&Record> {
    let is_chosen = |record: &&Record| match frame {
        Some(frame) => record.subject.number_of("frame") == Some(frame.0),
        None => wants_all || matches!(record.subject.noun(), "sprite" | "talk slot" | "header"),
    };
    let has_fields = |record: &&Record| !record.fields.is_empty();
    records
        .iter()
        .filter(is_chosen)
        .filter(has_fields)
        .collect()
}

pub fn write(out: &mut Output, record: &Record) -> io::Result<()> {
    let Some(offset) = record.offset else {
        let words = record
            .fields
            .iter()
            .map(|it| format!(" {}={}", it.name, it.value));
        return writeln!(out, "{}:{}", record.subject, String::from_iter(words));
    };
    writeln!(
        out,
        "\n{} at {offset:#X}: {}",
        record.subject,
        hex(&record.bytes, " ")
    )?;
    record.fields.iter().try_for_each(|field| {
        let (at, bytes) = record.place_of(field).unwrap_or_default();
        let (at, bytes) = (format!("{at:#X}"), hex(bytes, " "));
        writeln!(
            out,
            "  {:14} {:>6}  {at:>10}  {bytes}",
            field.name, field.value
        )
    })
}

/// Serialises the records one at a time, because there may be a great many.
pub fn serialize<S: Serializer>(records: &&[Record], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(records.iter().map(as_json))
}

fn as_json(record: &Record) -> impl Serialize {
    let field = |field: &RecordField| {
        let (offset, bytes) = record.place_of(field).unzip();
        json!({
            "name": field.name,
            "value": records::value(&field.value),
            "offset": offset,
            "bytes": bytes.map(|bytes| hex(bytes, "")),
        })
    };
    let mut object = records::subject_json(record.subject);
    object.insert("offset".into(), json!(record.offset));
    let bytes = record.offset.map(|_| hex(&record.bytes, ""));
    object.insert("bytes".into(), json!(bytes));
    object.insert(
        "fields".into(),
        Value::from_iter(record.fields.iter().map(field)),
    );
    object
}
