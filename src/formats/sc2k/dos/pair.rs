//! A `.HED` file, whose entries point into the `.DAT` file of the same name.

use crate::error::{Error, Result, Warning};
use crate::formats::sc2k::shape::{FileKind, Layer, PLACEHOLDER_HEIGHT, Shape, SpriteId};
use crate::source::Source;

const ENTRY_BYTES: usize = 8;
const NO_SPRITE: u32 = u32::MAX;

/// Reads a pair as a layer. An entry's position in the header is its sprite's id.
pub(super) fn read(header: &Source, pixels: &Source, is_tile_set: bool) -> Result<Layer> {
    let whole_len = u64::from(SpriteId::COUNT) * ENTRY_BYTES as u64;
    let table = header.peek(0, whole_len)?;
    let min_height = if is_tile_set {
        PLACEHOLDER_HEIGHT + 1
    } else {
        1
    };
    let mut layer = Layer::new(pixels, FileKind::Dos);
    for (id, &[a, b, c, d, height, width, ..]) in (0..).zip(table.as_chunks::<ENTRY_BYTES>().0) {
        let offset = u32::from_le_bytes([a, b, c, d]);
        if offset != NO_SPRITE && width > 0 && u16::from(height) >= min_height {
            layer.shapes.push(Shape {
                id: SpriteId(id),
                width: width.into(),
                height: height.into(),
                offset: u64::from(id) * ENTRY_BYTES as u64,
                stream_offset: offset.into(),
                stream_len: None,
            });
        }
    }
    if header.len() < whole_len {
        let entries = table.len() / ENTRY_BYTES;
        let cut = Error::truncated(
            format_args!("entry {entries}"),
            (entries * ENTRY_BYTES) as u64,
        );
        let cut = cut.in_file(header.name());
        if layer.shapes.is_empty() {
            return Err(cut);
        }
        layer.warnings.push(Warning::skipped(cut));
    }
    layer.warn_of_missing_streams();
    Ok(layer)
}
