//! Walks a file's frames and chunks. Source: aseprite/aseprite, docs/ase-file-specs.md.

use aseprite_loader::binary::chunks::cel::{CelChunk, parse_cel_chunk};
use aseprite_loader::binary::chunks::layer::{LayerChunk, parse_layer_chunk};
use aseprite_loader::binary::chunks::old_palette::parse_old_palette_chunk;
use aseprite_loader::binary::chunks::slice::{SliceKey, parse_slice_chunk};
use aseprite_loader::binary::chunks::tags::{self, AnimationDirection, parse_tags_chunk};
use aseprite_loader::binary::color_depth::ColorDepth;
use aseprite_loader::binary::errors::{ParseError, ParseResult};
use aseprite_loader::binary::header::{Header, parse_header};
use glam::IVec2;

use super::user_data::UserData;
use crate::asset::Rgba;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::aseprite::invalid;
use crate::formats::aseprite::slices::{Key, Slice};
use crate::formats::aseprite::tags::{Direction, Tag};
use crate::geometry::Rect;
use crate::limits::Limits;
use crate::source::Reader;

pub(super) const FRAME_MAGIC: [u8; 2] = [0xFA, 0xF1];

const OLD_PALETTE: u16 = 0x0004;
const OLD_SIX_BIT_PALETTE: u16 = 0x0011;
const LAYER: u16 = 0x2004;
const CEL: u16 = 0x2005;
const TAGS: u16 = 0x2018;
const PALETTE: u16 = 0x2019;
const USER_DATA: u16 = 0x2020;
const SLICE: u16 = 0x2022;

/// The most that a chunk grows when it is parsed, as a multiple of its size. Pixels are not
/// included.
const MAX_EXPANSION: u64 = 16;

pub(super) struct Document<'a> {
    pub header: Header,
    /// The layers from bottom to top. A group comes before its members.
    pub layers: Vec<LayerChunk<'a>>,
    pub frames: Vec<Frame<'a>>,
    pub tags: Vec<Tag>,
    pub slices: Vec<Slice>,
    pub user_data: UserData<'a>,
    /// The user data of the tags, in order. Later tags may have no entry.
    pub tag_data: Vec<UserData<'a>>,
}

#[derive(Default)]
pub(super) struct Frame<'a> {
    pub milliseconds: u16,
    pub cels: Vec<CelChunk<'a>>,
    /// The entries of the palette that change from this frame on.
    pub colors: Vec<(u8, Rgba)>,
}

pub(super) fn document<'a>(bytes: &'a [u8], limits: &Limits) -> Result<Document<'a>> {
    let mut reader = Reader::new(bytes);
    let header = parsed(
        "the header",
        0,
        parse_header(reader.bytes("the header", 128)?),
    )?;
    if let ColorDepth::Unknown(bits) = header.color_depth {
        let problem = format_args!("a colour depth of {bits} bits is not supported");
        return Err(Error::new(ErrorKind::Unsupported, problem));
    }
    let mut parser = Parser {
        document: Document {
            header,
            layers: Vec::new(),
            frames: Vec::new(),
            tags: Vec::new(),
            slices: Vec::new(),
            user_data: UserData::default(),
            tag_data: Vec::new(),
        },
        limits,
        reserved_bytes: bytes.len() as u64,
        has_new_palette: false,
        follows_tags: false,
    };
    for number in 0..header.frames {
        let frame = (parser.frame(&mut reader))
            .map_err(|error| error.within(format_args!("frame {number}")))?;
        parser.document.frames.push(frame);
    }
    Ok(parser.document)
}

struct Parser<'a, 'l> {
    document: Document<'a>,
    limits: &'l Limits,
    reserved_bytes: u64,
    /// Whether a new palette chunk has been seen. After that, old palette chunks are only copies
    /// for old programs.
    has_new_palette: bool,
    /// Whether the parser is just past the tags, where each user data chunk belongs to the next
    /// tag.
    follows_tags: bool,
}

impl<'a> Parser<'a, '_> {
    fn frame(&mut self, file: &mut Reader<'a>) -> Result<Frame<'a>> {
        let offset = file.offset();
        let mut reader = sized(file, "the frame")?;
        if reader.array("the frame's magic number")? != FRAME_MAGIC {
            let problem = format_args!("the frame at {offset:#x} lacks its magic number");
            return Err(invalid(problem));
        }
        let old_count = reader.u16_le("the number of chunks")?;
        #[expect(deprecated, reason = "old files have only this duration")]
        let milliseconds = match reader.u16_le("the duration")? {
            0 => self.document.header.speed,
            own => own,
        };
        reader.skip("the frame's header", 2)?;
        let count = match reader.u32_le("the number of chunks")? {
            0 => old_count.into(),
            count => count,
        };
        let mut frame = Frame {
            milliseconds,
            ..Frame::default()
        };
        for _ in 0..count {
            self.chunk(sized(&mut reader, "a chunk")?, &mut frame)?;
        }
        Ok(frame)
    }

    fn chunk(&mut self, mut reader: Reader<'a>, frame: &mut Frame<'a>) -> Result<()> {
        let kind = reader.u16_le("a chunk's type")?;
        let (data, offset) = (reader.rest(), reader.offset());
        let is_indexed = self.document.header.color_depth == ColorDepth::Indexed;
        self.follows_tags = kind == TAGS || self.follows_tags && kind == USER_DATA;
        match kind {
            USER_DATA if self.follows_tags => {
                self.reserve(1)?;
                (self.document.tag_data).push(UserData::read(reader).unwrap_or_default());
            }
            USER_DATA => {
                let ours = UserData::read(reader);
                self.document.user_data = ours.unwrap_or(self.document.user_data);
            }
            LAYER => {
                self.reserve(data.len())?;
                let layer = parsed("the layer", offset, parse_layer_chunk(data))?;
                self.document.layers.push(layer);
            }
            CEL => {
                self.reserve(data.len().min(16))?;
                let cel = parsed("the cel", offset, parse_cel_chunk(data))?;
                frame.cels.push(cel);
            }
            TAGS => {
                self.reserve(data.len())?;
                for stored in parsed("the list of tags", offset, parse_tags_chunk(data))?.tags {
                    self.document.tags.push(tag(&stored)?);
                }
            }
            SLICE => {
                self.reserve(data.len())?;
                let slice = parsed("the slice", offset, parse_slice_chunk(data))?;
                let keys = slice.slice_keys.iter().map(key).collect();
                self.document.slices.push(Slice::new(slice.name, keys));
            }
            PALETTE if is_indexed => {
                self.reserve(data.len())?;
                self.has_new_palette = true;
                read_palette(reader, &mut frame.colors)?;
            }
            OLD_PALETTE | OLD_SIX_BIT_PALETTE if is_indexed && !self.has_new_palette => {
                self.reserve(data.len())?;
                read_old_palette(reader, kind == OLD_SIX_BIT_PALETTE, &mut frame.colors)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Counts the parsed size of a chunk against the limits.
    fn reserve(&mut self, stored_bytes: usize) -> Result<()> {
        self.reserved_bytes += MAX_EXPANSION * stored_bytes as u64;
        self.limits.check_item("its chunks", self.reserved_bytes)
    }
}

/// Reads a record that starts with its own size, and returns a reader for the rest of the record.
fn sized<'a>(reader: &mut Reader<'a>, what: &'static str) -> Result<Reader<'a>> {
    let offset = reader.offset();
    let size = reader.u32_le(what)?;
    let Some(len) = size.checked_sub(4) else {
        let problem = format_args!("{what} at {offset:#x} has a size of only {size}");
        return Err(invalid(problem));
    };
    Ok(Reader::with_base(
        reader.bytes(what, len as usize)?,
        offset + 4,
    ))
}

fn parsed<T>(what: &str, offset: u64, outcome: ParseResult<'_, T>) -> Result<T> {
    outcome.map(|(_, value)| value).map_err(|error| {
        let mut fault = "is cut short or malformed".to_owned();
        // The error's type is not exported, so `map` is the way to reach its cause.
        error.map(|cause| match cause {
            ParseError::Utf8Error(_) => fault = "has a name that is not UTF-8".to_owned(),
            ParseError::InvalidFrameRange(from, to) => {
                fault = format!("has one that runs from frame {from} back to {to}");
            }
            _ => {}
        });
        invalid(format_args!("{what} at {offset:#x} {fault}"))
    })
}

fn tag(stored: &tags::Tag<'_>) -> Result<Tag> {
    let name = stored.name.to_owned();
    let direction = match stored.animation_direction {
        AnimationDirection::Forward => Direction::Forward,
        AnimationDirection::Reverse => Direction::Reverse,
        AnimationDirection::PingPong => Direction::PingPong,
        AnimationDirection::PingPongReverse => Direction::PingPongReverse,
        AnimationDirection::Unknown(code) => {
            let problem = format_args!("tag \"{name}\" has the unknown direction {code}");
            return Err(Error::new(ErrorKind::Unsupported, problem));
        }
    };
    let (&from, &to) = (stored.frames.start(), stored.frames.end());
    Ok(Tag {
        name,
        direction,
        repeat: stored.animation_repeat,
        ..Tag::forward(from.into(), to.into())
    })
}

fn key(stored: &SliceKey) -> Key {
    Key {
        frame: stored.frame_number,
        bounds: Rect::new(stored.x, stored.y, stored.width, stored.height),
        pivot: stored.pivot.map(|pivot| IVec2::new(pivot.x, pivot.y)),
    }
}

/// Reads a palette chunk. The parser in `aseprite-loader` refuses a chunk that changes only some
/// entries, or has more than 256.
fn read_palette(mut reader: Reader<'_>, colors: &mut Vec<(u8, Rgba)>) -> Result<()> {
    const HAS_NAME: u16 = 1;
    reader.skip("the palette's size", 4)?;
    let first = reader.u32_le("the palette's first index")?;
    let last = reader.u32_le("the palette's last index")?;
    reader.skip("the palette's header", 8)?;
    for index in first..=last.min(u8::MAX.into()) {
        let flags = reader.u16_le("a colour's flags")?;
        colors.push((index as u8, reader.array("a colour")?));
        if flags & HAS_NAME != 0 {
            let len = reader.u16_le("a colour's name")?;
            reader.skip("a colour's name", len.into())?;
        }
    }
    Ok(())
}

fn read_old_palette(
    reader: Reader<'_>,
    has_six_bits: bool,
    colors: &mut Vec<(u8, Rgba)>,
) -> Result<()> {
    let widen = |level: u8| match has_six_bits {
        true => level << 2 | (level >> 4 & 3),
        false => level,
    };
    let chunk = parse_old_palette_chunk(reader.rest());
    let mut index = 0_usize;
    for packet in parsed("the palette", reader.offset(), chunk)?.packets {
        index += usize::from(packet.entries_to_skip);
        for color in packet.colors {
            let [red, green, blue] = [color.red, color.green, color.blue].map(widen);
            let entry = u8::try_from(index).ok();
            colors.extend(entry.map(|index| (index, [red, green, blue, u8::MAX])));
            index += 1;
        }
    }
    Ok(())
}
