//! Finds the unpacked size of a 7z's directory without unpacking it.
//!
//! The 7z reader allocates about 130 bytes for each file that a directory declares, and a directory
//! may declare one file for each of its bytes. The reader's only memory limit must also allow the
//! dictionary with which the directory is packed, so it is too loose to prevent this.

use crate::error::Result;
use crate::source::{Reader, Source};

const START_HEADER_BYTES: u64 = 32;
const IS_PACKED: u8 = 0x17;
const FIELD: &str = "the 7z's directory";

pub(super) fn unpacked_len(archive: &Source) -> Result<u64> {
    let start = archive.read("the 7z's header", 0, START_HEADER_BYTES)?;
    let mut reader = Reader::new(&start).at(12);
    let mut long = || reader.array(FIELD).map(u64::from_le_bytes);
    let (offset, len) = (long()?.saturating_add(START_HEADER_BYTES), long()?);
    let stored = archive.read(FIELD, offset, len.min(1024))?;
    match stored.split_first() {
        Some((&IS_PACKED, streams)) => {
            Ok(largest_stream(&mut Reader::with_base(streams, offset + 1))?.max(len))
        }
        _ => Ok(len),
    }
}

/// Skips the packed streams and the coders of the first block, and returns the largest of its
/// unpacked sizes.
fn largest_stream(reader: &mut Reader<'_>) -> Result<u64> {
    const SIZES: u8 = 0x09;
    const CHECKSUMS: u8 = 0x0A;
    const HAS_SEVERAL_STREAMS: u8 = 0x10;
    const HAS_PROPERTIES: u8 = 0x20;
    let skip_numbers =
        |reader: &mut Reader<'_>, count: u64| (0..count).try_for_each(|_| number(reader).map(drop));
    skip_numbers(reader, 2)?;
    let packed_streams = number(reader)?;
    loop {
        match reader.u8(FIELD)? {
            SIZES => skip_numbers(reader, packed_streams)?,
            CHECKSUMS => reader.skip(FIELD, 1 + 4 * usize::from(packed_streams as u8))?,
            _ => break,
        }
    }
    // This skips two markers, the number of blocks, and where the blocks are described.
    skip_numbers(reader, 4)?;
    let coders = number(reader)?;
    for _ in 0..coders {
        let flags = reader.u8(FIELD)?;
        reader.skip(FIELD, usize::from(flags & 15))?;
        skip_numbers(
            reader,
            if flags & HAS_SEVERAL_STREAMS == 0 {
                0
            } else {
                2
            },
        )?;
        if flags & HAS_PROPERTIES != 0 {
            let len = number(reader)?;
            reader.skip(FIELD, len.try_into().unwrap_or(usize::MAX))?;
        }
    }
    // This skips the bindings between the coders, and the marker before the sizes.
    skip_numbers(reader, 2 * coders.saturating_sub(1) + 1)?;
    (0..coders).try_fold(0, |largest, _| Ok(number(reader)?.max(largest)))
}

/// Reads a variable-length number. The first byte's leading ones count the bytes that follow, low
/// byte first. Its remaining bits are the number's highest bits.
fn number(reader: &mut Reader<'_>) -> Result<u64> {
    let first = reader.u8(FIELD)?;
    let count = first.leading_ones();
    let high = u64::from(first) & 0xFF >> count;
    let bytes = reader.bytes(FIELD, count as usize)?;
    Ok(bytes
        .iter()
        .rfold(high, |high, &low| high << 8 | u64::from(low)))
}
