//! Sprite archives such as `LARGE.DAT`: a count, a table and pixel streams, all big-endian.

use super::shape::{FileKind, Layer, Shape, SpriteId};
use crate::error::Result;
use crate::source::{Reader, Source};

const COUNT_BYTES: u64 = 2;
const ENTRY_BYTES: u64 = 10;
/// The largest gap between the table and the first stream. Two retail archives leave this much.
const MAX_GAP_BYTES: u64 = 2;

/// How sure we are that a file is an archive, since archives have no signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Confidence {
    None,
    /// The file passes enough tests to be read if the user names or offers it as an archive.
    Partial,
    /// The file passes every test that its length allows.
    Full,
}

pub(super) fn confidence(file: &Source) -> Result<Confidence> {
    let head = file.peek(0, COUNT_BYTES + ENTRY_BYTES)?;
    let mut reader = Reader::new(&head);
    let (Ok(count @ 1..), Ok(first)) = (reader.u16_be("entry count"), read_entry(&mut reader))
    else {
        return Ok(Confidence::None);
    };
    let table_end = COUNT_BYTES + ENTRY_BYTES * u64::from(count);
    let follows_table = (table_end..=table_end + MAX_GAP_BYTES).contains(&first.stream_offset);
    if !follows_table && (table_end > file.len() || !first.id.has_slot()) {
        return Ok(Confidence::None);
    }
    let table = file.peek(0, table_end)?;
    let mut reader = Reader::new(&table).at(COUNT_BYTES as usize);
    let mut entries = std::iter::from_fn(|| read_entry(&mut reader).ok());
    if !follows_table {
        // The first offset may be damaged, so accept the file only if all the other entries are
        // valid.
        let is_valid = |shape: Shape| {
            shape.id.has_slot() && (table_end..file.len()).contains(&shape.stream_offset)
        };
        let others_are_valid = count > 1 && entries.skip(1).all(is_valid);
        return Ok(if others_are_valid {
            Confidence::Partial
        } else {
            Confidence::None
        });
    }
    let opens_with_a_row = matches!(file.peek(first.stream_offset + 1, 1)?[..], [] | [1]);
    let is_full = opens_with_a_row && entries.all(|shape| shape.id.has_slot());
    Ok(if is_full {
        Confidence::Full
    } else {
        Confidence::Partial
    })
}

pub(super) fn read(file: &Source) -> Result<Layer> {
    let count = Reader::new(&file.peek(0, COUNT_BYTES)?).u16_be("entry count")?;
    let table = file.peek(COUNT_BYTES, ENTRY_BYTES * u64::from(count))?;
    let mut layer = Layer::new(file, FileKind::Archive);
    layer.shapes = Reader::with_base(&table, COUNT_BYTES).records(count.into(), read_entry)?;
    layer.warn_of_missing_streams();
    Ok(layer)
}

/// Reads one entry of the table. Height comes before width here, but after it in a tile set.
fn read_entry(reader: &mut Reader<'_>) -> Result<Shape> {
    Ok(Shape {
        offset: reader.offset(),
        id: SpriteId(reader.u16_be("sprite id")?),
        stream_offset: reader.u32_be("pixel offset")?.into(),
        height: reader.u16_be("sprite height")?,
        width: reader.u16_be("sprite width")?,
        stream_len: None,
    })
}
