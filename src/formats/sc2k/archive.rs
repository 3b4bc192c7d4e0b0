//! Sprite archives such as `LARGE.DAT`: a count, a table and pixel streams, all big-endian.

use super::shape::{Layer, Origin, Shape, SpriteId};
use crate::error::Result;
use crate::source::{Reader, Source};

const COUNT_BYTES: u64 = 2;
const ENTRY_BYTES: u64 = 10;
/// Two retail archives leave this much between the table and the first stream.
const LONGEST_GAP: u64 = 2;

/// How much a file looks like an archive, which has no signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    None,
    /// Enough for a file that is named or offered as an archive.
    Partial,
    /// It passes every test, as far as it goes.
    Full,
}

pub(super) fn likeness(file: &Source) -> Result<Likeness> {
    let head = file.peek(0, COUNT_BYTES + ENTRY_BYTES)?;
    let mut reader = Reader::new(&head);
    let (Ok(count @ 1..), Ok(first)) = (reader.u16_be("entry count"), read_entry(&mut reader))
    else {
        return Ok(Likeness::None);
    };
    let table_end = COUNT_BYTES + ENTRY_BYTES * u64::from(count);
    let follows_table = (table_end..=table_end + LONGEST_GAP).contains(&first.stream_offset);
    if !follows_table && (table_end > file.len() || !first.id.has_slot()) {
        return Ok(Likeness::None);
    }
    let table = file.peek(0, table_end)?;
    let mut reader = Reader::new(&table).at(COUNT_BYTES as usize);
    let mut entries = std::iter::from_fn(|| read_entry(&mut reader).ok());
    if !follows_table {
        // With the first offset damaged, the other entries must vouch for the file.
        let is_sound = |shape: Shape| {
            shape.id.has_slot() && (table_end..file.len()).contains(&shape.stream_offset)
        };
        let vouched = count > 1 && entries.skip(1).all(is_sound);
        return Ok(if vouched {
            Likeness::Partial
        } else {
            Likeness::None
        });
    }
    let opens_with_a_row = matches!(file.peek(first.stream_offset + 1, 1)?[..], [] | [1]);
    let is_full = opens_with_a_row && entries.all(|shape| shape.id.has_slot());
    Ok(if is_full {
        Likeness::Full
    } else {
        Likeness::Partial
    })
}

pub(super) fn read(file: &Source) -> Result<Layer> {
    let count = Reader::new(&file.peek(0, COUNT_BYTES)?).u16_be("entry count")?;
    let table = file.peek(COUNT_BYTES, ENTRY_BYTES * u64::from(count))?;
    let mut layer = Layer::new(file, Origin::Archive);
    layer.shapes = Reader::based(&table, COUNT_BYTES).records(count.into(), read_entry)?;
    layer.note_lost_streams();
    Ok(layer)
}

/// Height comes before width here, and after it in a tile set.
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
