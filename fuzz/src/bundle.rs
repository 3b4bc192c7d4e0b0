//! Packs several files into one fuzz input. Markers separate the pieces, not lengths, so inserting a
//! byte spoils only the piece that it lands in. Long runs of zeros are left out, which makes a ROM small.

use retrocel_fixtures::Files;

/// The marker that comes before a file's name and a line feed.
const FILE: &[u8] = b"\xF0FILE";
/// The marker that comes before the [`checked_offset`] of a piece in its file.
const PIECE: &[u8] = b"\xF1AT";
/// This leaves room for the whole of ALFRED.7.
const MAX_FILE_BYTES: usize = 4 << 20;
const MAX_NAME_BYTES: usize = 100;
const MAX_FILES: usize = 64;
/// Zeros are left out in blocks of this size.
const BLOCK: usize = 256;

pub fn pack(files: &Files) -> Vec<u8> {
    let mut bundle = Vec::new();
    for (name, bytes) in files.iter().filter(|(_, bytes)| !bytes.is_empty()) {
        bundle.extend([FILE, name.as_bytes(), b"\n"].concat());
        let mut written = None;
        for (block, offset) in bytes.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
            if block.iter().any(|&byte| byte != 0) || offset + block.len() == bytes.len() {
                if written != Some(offset) {
                    bundle.extend([PIECE, &checked_offset(offset)].concat());
                }
                bundle.extend(block);
                written = Some(offset + block.len());
            }
        }
    }
    bundle
}

pub fn unpack<'a>(bundle: &'a [u8]) -> Files {
    let file = |part: &'a [u8]| {
        let (name, pieces) =
            part.split_at(memchr::memchr(b'\n', part).filter(|&len| len <= MAX_NAME_BYTES)?);
        let mut end = 0;
        let placed = |(&stored, piece): (&[u8; 4], &'a [u8])| {
            let offset = u32::from_le_bytes(stored) as usize % MAX_FILE_BYTES;
            let offset = if checked_offset(offset) == stored {
                offset
            } else {
                end
            };
            end = offset + piece.len();
            (offset, piece)
        };
        let pieces = after_each(PIECE, pieces).filter_map(<[u8]>::split_first_chunk);
        let pieces: Vec<_> = pieces.map(placed).collect();
        let ends = pieces.iter().map(|(offset, piece)| offset + piece.len());
        let mut bytes = vec![0; ends.max().unwrap_or(0)];
        for (offset, piece) in pieces {
            bytes[offset..][..piece.len()].copy_from_slice(piece);
        }
        Some((String::from_utf8_lossy(name).into_owned(), bytes))
    };
    after_each(FILE, bundle)
        .take(MAX_FILES)
        .filter_map(file)
        .collect()
}

/// Encodes an offset with a check byte. A piece whose check fails just follows the previous one.
/// Otherwise most mutations there would make a file of megabytes, and each run slow.
fn checked_offset(offset: usize) -> [u8; 4] {
    let [low, middle, high, ..] = offset.to_le_bytes();
    [
        low,
        middle,
        high,
        low ^ middle.rotate_left(3) ^ high.rotate_left(5) ^ 0x5A,
    ]
}

/// Returns what lies between each marker and the next.
fn after_each<'a>(mark: &'a [u8], bytes: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    let starts = || memchr::memmem::find_iter(bytes, mark);
    starts()
        .zip(starts().skip(1).chain([bytes.len()]))
        .map(move |(start, end)| &bytes[start + mark.len()..end])
}
