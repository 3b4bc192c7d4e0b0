//! `.SC2` and `.SCN` files: tagged, big-endian chunks, most of them run-length coded.

use encoding_rs::WINDOWS_1252;

use super::map::{Coord, Kind, Map, SIDE, SQUARES, Square, THINGS, Thing};
use crate::asset::{AssetBuilder, Patch};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::source::Source;

const FIRST_CHUNK: u64 = 12;
const CHUNK_HEADER_BYTES: u64 = 8;
/// The most chunks in a file. Real files have about 25. Each costs a read, so a long file of empty
/// chunks is refused.
const MAX_CHUNKS: usize = 4096;
const NAME_BYTES: u64 = 32;
const THING_BYTES: usize = 12;

pub fn has_signature(file: &Source) -> Result<bool> {
    let head = file.peek(0, FIRST_CHUNK)?;
    Ok(head.starts_with(b"FORM") && head.get(8..) == Some(b"SCDH"))
}

/// Returns the name that the city was given in the game. This unpacks nothing.
pub(super) fn name(file: &Source) -> Option<String> {
    let chunk = chunks(file)
        .map_while(Result::ok)
        .find(|it| it.tag == *b"CNAM")?;
    let bytes = file.peek(chunk.start, chunk.len.min(NAME_BYTES)).ok()?;
    let text = bytes.get(1..)?.split(|&byte| byte == 0).next()?;
    let (name, _) = WINDOWS_1252.decode_without_bom_handling(text);
    Some(name.trim().to_owned()).filter(|name| !name.is_empty())
}

#[derive(Clone, Copy)]
struct Chunk {
    tag: [u8; 4],
    /// The file offset of the chunk's body.
    start: u64,
    /// The body's stored length, which may run past the end of the file.
    len: u64,
}

/// Returns the file's chunks in order. A body of odd length is not padded.
fn chunks(file: &Source) -> impl Iterator<Item = Result<Chunk>> {
    let mut next = Some(FIRST_CHUNK);
    (0..).map_while(move |count| {
        let offset = next.take()?;
        let [tag @ .., a, b, c, d]: [u8; 8] = match file.peek(offset, CHUNK_HEADER_BYTES) {
            Ok(header) => header.try_into().ok()?,
            Err(error) => return Some(Err(error)),
        };
        if count == MAX_CHUNKS {
            let problem =
                format_args!("the city passes the limit of {MAX_CHUNKS} chunks at {offset:#x}");
            return Some(Err(Error::new(ErrorKind::Limit, problem)));
        }
        let (start, len) = (
            offset + CHUNK_HEADER_BYTES,
            u32::from_be_bytes([a, b, c, d]).into(),
        );
        next = Some(start + len);
        Some(Ok(Chunk { tag, start, len }))
    })
}

/// Decodes a run-length coded chunk. The output stops at `size` bytes, even if `packed` has more.
fn unpack(mut packed: &[u8], size: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(size);
    while let [control, ref rest @ ..] = *packed
        && bytes.len() < size
    {
        let (count, room) = (usize::from(control), size - bytes.len());
        let (stored, after) = rest.split_at(rest.len().min(if count < 128 { count } else { 1 }));
        match *stored {
            [byte] if count >= 128 => bytes.resize(bytes.len() + room.min(count - 127), byte),
            _ => bytes.extend(stored.iter().take(room)),
        }
        packed = after;
    }
    bytes
}

/// Reads the chunks of one file by their tags.
struct ChunkReader<'a> {
    file: &'a Source,
    chunks: Vec<Chunk>,
    builder: &'a mut AssetBuilder,
}

impl ChunkReader<'_> {
    /// Returns the bytes that a chunk holds, along with an error if they are fewer than `size`.
    fn read(&mut self, tag: &'static str, size: usize) -> Result<(Vec<u8>, Option<Error>)> {
        let Some(chunk) = self.chunks.iter().find(|it| it.tag == tag.as_bytes()) else {
            return Ok((Vec::new(), Some(self.missing_chunk_error(tag))));
        };
        let bytes = match tag {
            "ALTM" => self.file.peek(chunk.start, chunk.len.min(size as u64))?,
            _ => unpack(&self.file.peek(chunk.start, chunk.len)?, size),
        };
        let (field, got) = (format!("chunk {tag}"), bytes.len());
        self.builder.patch(|| {
            let target = format_args!("{got} bytes of the map");
            Patch::new(
                format_args!("{field} length"),
                chunk.start - 4,
                chunk.len,
                target,
            )
        });
        let fault = (got < size).then(|| match chunk.start + chunk.len > self.file.len() {
            true => Error::truncated(&field, chunk.start),
            false => Error::invalid(
                &field,
                chunk.start,
                format_args!("holds {got} of its {size} bytes"),
            ),
        });
        Ok((bytes, fault))
    }

    fn missing_chunk_error(&self, tag: &str) -> Error {
        let end = self
            .chunks
            .last()
            .map_or(FIRST_CHUNK, |last| last.start + last.len);
        let cut = match self.chunks.last() {
            _ if end == self.file.len() => {
                return Error::new(ErrorKind::Missing, format_args!("chunk {tag} is missing"))
                    .remedy("the city is damaged, so save it from the game again");
            }
            Some(last) if end > self.file.len() => Error::truncated(
                format_args!("chunk {}", last.tag.escape_ascii()),
                last.start,
            ),
            _ => Error::truncated("a chunk's header", end),
        };
        cut.within(format_args!("chunk {tag} is missing"))
    }

    fn required(&mut self, tag: &'static str, size: usize) -> Result<Vec<u8>> {
        let (bytes, fault) = self.read(tag, size)?;
        fault.map_or(Ok(bytes), Err)
    }

    /// Reads a chunk, filling what is missing with zeros. A damaged chunk causes a warning, but an
    /// absent one does not.
    fn optional(&mut self, tag: &'static str, size: usize) -> Result<Vec<u8>> {
        let (mut bytes, fault) = self.read(tag, size)?;
        if let Some(error) = fault.filter(|error| error.kind() != ErrorKind::Missing) {
            let error = error.in_file(self.file.name());
            self.builder
                .warn(Warning::skipped(error.remedy("what it lacks is not drawn")));
        }
        bytes.resize(size, 0);
        Ok(bytes)
    }
}

pub(super) fn read(file: &Source, builder: &mut AssetBuilder) -> Result<Map> {
    const NEEDS_POWER: u8 = 0x80;
    const HAS_POWER: u8 = 0x40;
    const WET: u8 = 0x04;
    const FLIPPED: u8 = 0x02;
    let chunks = chunks(file).collect::<Result<_>>()?;
    let mut reader = ChunkReader {
        file,
        chunks,
        builder,
    };
    let misc = reader.required("MISC", 4800)?;
    let levels = reader.required("ALTM", 2 * SQUARES)?;
    let terrain = reader.required("XTER", SQUARES)?;
    let tiles = reader.required("XBLD", SQUARES)?;
    let zones = reader.required("XZON", SQUARES)?;
    let bits = reader.required("XBIT", SQUARES)?;
    let overlays = reader.optional("XTXT", SQUARES)?;
    let traffic = reader.optional("XTRF", SQUARES / 4)?;
    let things = reader.optional("XTHG", THINGS * THING_BYTES)?;
    let square = |coord: Coord| {
        let at = coord.position();
        let level = u16::from_be_bytes(levels.as_chunks().0[at]);
        let block = usize::from(coord.a / 2) * usize::from(SIDE / 2) + usize::from(coord.b / 2);
        Square {
            land: (level & 31) as u8,
            water: (level >> 5 & 31) as u8,
            terrain: terrain[at],
            tile: tiles[at],
            zone: zones[at] & 15,
            corners: zones[at] >> 4,
            needs_power: bits[at] & NEEDS_POWER != 0,
            has_power: bits[at] & HAS_POWER != 0,
            is_wet: bits[at] & WET != 0,
            is_flipped: bits[at] & FLIPPED != 0,
            overlay: overlays[at],
            traffic: traffic[block],
        }
    };
    Ok(Map {
        compass: misc[11] % 4,
        squares: Coord::all().map(square).collect(),
        things: std::array::from_fn(|number| thing(things.as_chunks().0[number])),
    })
}

fn thing([kind, heading, state, a, b, height, p, q, e, f, ..]: [u8; THING_BYTES]) -> Thing {
    Thing {
        kind: Kind::of(kind),
        heading: heading % 8,
        state,
        coord: Coord { a, b },
        height,
        offset: [p, q],
        extra: [e, f],
    }
}
