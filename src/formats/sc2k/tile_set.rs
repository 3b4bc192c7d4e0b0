//! Tile sets (`.MIF`): tagged, big-endian records that replace pictures and name tiles.

use encoding_rs::{MACINTOSH, WINDOWS_1252};

use super::shape::{FileKind, Layer, PLACEHOLDER_HEIGHT, Shape, SpriteId, Tile};
use crate::error::{Error, ErrorKind, Result};
use crate::source::{Reader, Source};

const INFO_OFFSET: u64 = 12;
/// The size of a chunk's tag and length.
const CHUNK_HEADER_BYTES: u64 = 8;
const SHAPE_HEADER_BYTES: u32 = 10;
const NAME_HEADER_BYTES: u32 = 4;

pub(super) fn has_signature(file: &Source) -> Result<bool> {
    let head = file.peek(0, INFO_OFFSET)?;
    let kind = head.get(8..).unwrap_or_default();
    Ok(head.starts_with(b"MIFF") && b"SC2K".starts_with(kind))
}

pub(super) fn read(file: &Source) -> Result<Layer> {
    let Header {
        file_kind,
        count,
        first_record,
    } = Header::read(file)?;
    let mut records = RecordReader {
        layer: Layer::new(file, file_kind),
        offset: first_record,
        after_odd_body: false,
        short_records: 0,
    };
    for number in 1..=count {
        match records.read_record() {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::Truncated => {
                records.layer.warn_skipped(format_args!(
                    "the file is truncated at {:#x}, in record {number} of {count}",
                    file.len()
                ));
                break;
            }
            Err(error) => return Err(error),
        }
    }
    if let short @ 1.. = records.short_records {
        let what = format_args!("{short} of its records are too short to hold their own fields");
        records.layer.warn_skipped(what);
    }
    Ok(records.layer)
}

/// A tile set's header. The lengths of `MIFF` and `TILE` are ignored, because Macintosh sets store
/// a wrong one.
struct Header {
    file_kind: FileKind,
    count: u16,
    first_record: u64,
}

impl Header {
    fn read(file: &Source) -> Result<Self> {
        let bytes = file.peek(INFO_OFFSET, CHUNK_HEADER_BYTES + 4)?;
        let mut reader = Reader::with_base(&bytes, INFO_OFFSET);
        expect_tag(&mut reader, "INFO tag", b"INFO")?;
        let info_len = reader.u32_be("INFO length")?;
        let tiles_offset = reader.offset() + u64::from(info_len);
        let file_kind = match reader.rest() {
            b"00W_" => FileKind::Sc2kfix,
            b"_MAC" => FileKind::Macintosh,
            _ => FileKind::Windows,
        };
        let bytes = file.peek(tiles_offset, CHUNK_HEADER_BYTES + 2)?;
        let mut reader = Reader::with_base(&bytes, tiles_offset);
        expect_tag(&mut reader, "TILE tag", b"TILE")?;
        reader.skip("TILE length", 4)?;
        Ok(Self {
            file_kind,
            count: reader.u16_be("record count")?,
            first_record: reader.offset(),
        })
    }
}

fn expect_tag(reader: &mut Reader<'_>, field: &'static str, tag: &[u8; 4]) -> Result<()> {
    let offset = reader.offset();
    if reader.array(field)? == *tag {
        Ok(())
    } else {
        Err(Error::invalid(field, offset, "is missing"))
    }
}

struct RecordReader {
    layer: Layer,
    offset: u64,
    /// Whether the last body had an odd length. Some writers pad such a body with a zero that its
    /// length does not count.
    after_odd_body: bool,
    short_records: u32,
}

impl RecordReader {
    /// Reads the next record. A shape with a whole header is kept even if its pixels are truncated.
    fn read_record(&mut self) -> Result<()> {
        let max_len = 1 + CHUNK_HEADER_BYTES + u64::from(SHAPE_HEADER_BYTES);
        let bytes = self.layer.file.peek(self.offset, max_len)?;
        let padded = self.after_odd_body && bytes.first() == Some(&0);
        let mut reader = Reader::with_base(&bytes, self.offset).at(padded.into());
        let tag = reader.array("record tag")?;
        let len = reader.u32_be("record length")?;
        let body = reader.offset();
        match (&tag, len) {
            // Macintosh sets contain many empty shapes.
            (b"SHAP", 0) => {}
            (b"SHAP", SHAPE_HEADER_BYTES..) => self.read_shape(&mut reader, len)?,
            (b"NAME", NAME_HEADER_BYTES..) => self.read_name(&mut reader, len)?,
            (b"SHAP" | b"NAME", _) => self.short_records += 1,
            _ => {}
        }
        self.offset = body + u64::from(len);
        self.after_odd_body = len % 2 == 1;
        if self.offset > self.layer.file.len() {
            return Err(Error::truncated("record body", body));
        }
        Ok(())
    }

    fn read_shape(&mut self, reader: &mut Reader<'_>, body_len: u32) -> Result<()> {
        let offset = reader.offset();
        let shape = Shape {
            offset,
            id: SpriteId(reader.u16_be("sprite id")?),
            width: reader.u16_be("sprite width")?,
            height: reader.u16_be("sprite height")?,
            stream_offset: offset + u64::from(SHAPE_HEADER_BYTES),
            stream_len: Some(body_len - SHAPE_HEADER_BYTES),
        };
        if shape.height > PLACEHOLDER_HEIGHT {
            self.layer.shapes.push(shape);
        }
        Ok(())
    }

    fn read_name(&mut self, reader: &mut Reader<'_>, body_len: u32) -> Result<()> {
        let tile = Tile(reader.u16_be("tile number")?);
        let len = u32::from(reader.u16_be("name length")?).min(body_len - NAME_HEADER_BYTES);
        let bytes = self.layer.file.read("name", reader.offset(), len.into())?;
        let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        let code_page = match self.layer.file_kind {
            FileKind::Macintosh => MACINTOSH,
            _ => WINDOWS_1252,
        };
        let (name, _) = code_page.decode_without_bom_handling(text);
        if !name.trim().is_empty() {
            self.layer.names.push((tile, name.trim().to_owned()));
        }
        Ok(())
    }
}
