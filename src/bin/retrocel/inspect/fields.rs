//! An item's records, field by field.

use std::io::{self, Write};

use retrocel::FrameIndex;
use retrocel::diff::{Record, RecordField};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::records;
use crate::terminal::{Results, hex};

/// Returns those that a person is shown: all, or those of a frame. Otherwise they are the few that
/// describe a whole sprite or tile.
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

pub fn write(out: &mut Results, record: &Record) -> io::Result<()> {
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

/// Each is made as it is written, since there may be a great many.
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
    let mut object = records::about(record.subject);
    object.insert("offset".into(), json!(record.offset));
    let bytes = record.offset.map(|_| hex(&record.bytes, ""));
    object.insert("bytes".into(), json!(bytes));
    object.insert(
        "fields".into(),
        Value::from_iter(record.fields.iter().map(field)),
    );
    object
}
