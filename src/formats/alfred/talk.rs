//! `ALFRED.2`: the talk animations of each room's characters.

use glam::IVec2;

use super::RoomNumber;
use super::extras::PixelBlock;
use super::frames::{FrameSet, pixels_of, uniform_loop};
use super::packed;
use crate::asset::Encoding::{U8, U16};
use crate::asset::{
    Asset, AssetBuilder, FieldLayout, Origin, PaletteSlot, Patch, StoredRecord, Subject,
};
use crate::error::Result;
use crate::limits::Limits;
use crate::source::{Reader, Source};

const HEADER_BYTES: usize = 55;
const HEADERS_END: u64 = RoomNumber::COUNT as u64 * HEADER_BYTES as u64;
const SLOTS: usize = 4;
const SLOT_BYTES: u64 = 12;
/// Where a header's slots start, after the offset, size and packing flag of its pixels.
const FIRST_SLOT: u64 = 7;
const SLOT_LAYOUT: &[FieldLayout] = &[
    FieldLayout::new("x", 0, U8),
    FieldLayout::new("y", 1, U8),
    FieldLayout::new("width", 2, U8),
    FieldLayout::new("height", 3, U8),
    FieldLayout::new("stride", 4, U16),
    FieldLayout::new("frames", 6, U8),
    FieldLayout::new("wait", 11, U8),
];

/// One room's header. A header of all zeros means that nobody in the room talks.
struct Header {
    offset: u64,
    pixels_offset: u64,
    pixels_len: u64,
    /// A nonzero value means packed, which is the reverse of a room table's flag.
    packing: u8,
    slots: Vec<Slot>,
}

/// One character's animation.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub number: usize,
    /// The animation's position relative to the sprite that speaks.
    pub offset: IVec2,
    pub frame_set: FrameSet,
    pointer_offset: u64,
    stored_pointer: u32,
    /// Each frame lasts one tick more than this.
    pub wait: u8,
}

impl Header {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let mut header = Self {
            offset: reader.offset(),
            pixels_offset: reader.u32_le("talk pixels offset")?.into(),
            pixels_len: reader.u16_le("talk pixels size")?.into(),
            packing: reader.u8("packing flag")?,
            slots: Vec::new(),
        };
        for number in 0..SLOTS {
            let [x, y] = reader.array("offset from the speaker")?;
            let frame_set = FrameSet {
                start: header.slots.last().map_or(0, |last| last.frame_set.end()),
                width: reader.u8("width")?,
                height: reader.u8("height")?,
                stride: reader.u16_le("stride")?,
                count: reader.u8("frame count")?.into(),
            };
            header.slots.push(Slot {
                number,
                offset: IVec2::new(x.into(), if y == u8::MAX { -1 } else { y.into() }),
                frame_set,
                pointer_offset: reader.offset(),
                stored_pointer: reader.u32_le("pixel pointer")?,
                wait: reader.u8("wait")?,
            });
        }
        Ok(header)
    }

    fn is_plausible(&self) -> bool {
        let fits = |slot: &Slot| usize::from(slot.frame_set.stride) == slot.frame_set.area();
        self.pixels_offset >= HEADERS_END && self.packing <= 1 && self.slots.iter().all(fits)
    }

    fn filled_slots(&self) -> impl Iterator<Item = Slot> {
        self.slots
            .iter()
            .copied()
            .filter(|slot| slot.frame_set.count > 0)
    }
}

/// Returns whether the file is `ALFRED.2`. Every header must be plausible, and one must describe a
/// real picture unless the file has the right name (`is_named`).
pub(super) fn is_talk_file(file: &Source, is_named: bool) -> Result<bool> {
    let bytes = file.peek(0, HEADERS_END)?;
    let in_use = bytes
        .chunks_exact(HEADER_BYTES)
        .filter(|header| header.iter().any(|&byte| byte != 0));
    // Other data often has a few ones in a row, which would pass for a width, a height and their
    // product.
    let is_picture = |slot: Slot| slot.frame_set.width > 1 && slot.frame_set.height > 1;
    let mut is_convincing = false;
    for header in in_use {
        let header = Header::read(&mut Reader::new(header))?;
        if !header.is_plausible() {
            return Ok(false);
        }
        is_convincing |= is_named || header.pixels_len > 0 && header.filled_slots().any(is_picture);
    }
    Ok(is_convincing)
}

pub(super) struct Talk {
    file: Source,
    headers: Vec<Header>,
}

impl Talk {
    pub(super) fn open(file: Source) -> Result<Self> {
        let bytes = file.read("table of talk headers", 0, HEADERS_END)?;
        let headers = Reader::new(&bytes).records(RoomNumber::COUNT.into(), Header::read)?;
        Ok(Self { file, headers })
    }

    /// Returns a room's animations, and then its leftover slots, which start past the end of its
    /// pixels. If the pixels cannot be read, every slot counts as an animation and fails on
    /// loading.
    pub(super) fn slots(&self, room: RoomNumber) -> (Vec<Slot>, Vec<Slot>) {
        let header = &self.headers[room.get()];
        let stored = match self.block(header) {
            Ok(block) if header.packing != 0 => packed::stored_len(&block),
            Ok(block) => block.len() as u64,
            Err(_) => u64::MAX,
        };
        let has_pixels = |slot: &Slot| (slot.frame_set.start as u64) < stored;
        header.filled_slots().partition(has_pixels)
    }

    /// Returns the pixels of a room whose header has pixels but no filled slots.
    pub(super) fn unclaimed(&self, room: RoomNumber) -> Option<PixelBlock> {
        let header = &self.headers[room.get()];
        let is_unclaimed = header.pixels_len > 0 && header.filled_slots().next().is_none();
        Some(PixelBlock {
            file: self.file.name().to_owned(),
            offset: header.pixels_offset,
            bytes: is_unclaimed.then(|| self.block(header))?.ok()?,
            is_packed: header.packing != 0,
        })
    }

    fn block(&self, header: &Header) -> Result<Vec<u8>> {
        let (offset, len) = (header.pixels_offset, header.pixels_len);
        self.file.read("block of talk pixels", offset, len)
    }

    /// Counts a slot's frames against the limits, and returns the room's pixels up to the end of
    /// those frames.
    pub(super) fn pixels(
        &self,
        room: RoomNumber,
        slot: Slot,
        builder: &mut AssetBuilder,
        limits: &Limits,
    ) -> Result<Vec<u8>> {
        let header = &self.headers[room.get()];
        let offset = header.offset + FIRST_SLOT + slot.number as u64 * SLOT_BYTES;
        builder.read_from(Origin::new("talk slot", self.file.name()).at(offset));
        builder.read_from(Origin::new("talk pixels", self.file.name()).at(header.pixels_offset));
        if builder.keeps_records() {
            let subject = Subject::new("talk slot", slot.number);
            let bytes = self.file.read("talk slot", offset, SLOT_BYTES)?;
            builder.store([StoredRecord::new(subject, offset, &bytes, SLOT_LAYOUT)]);
        }
        slot.frame_set.reserve(builder)?;
        pixels_of(
            self.block(header)?,
            header.packing != 0,
            slot.frame_set.pixels_needed(),
            limits,
        )
    }

    pub(super) fn hydrate(
        &self,
        room: RoomNumber,
        slot: Slot,
        mut builder: AssetBuilder,
        palette: PaletteSlot,
        limits: &Limits,
    ) -> Result<Asset> {
        let (header, frame_set) = (&self.headers[room.get()], slot.frame_set);
        let pixels = self
            .pixels(room, slot, &mut builder, limits)
            .map_err(|error| room.add_context(error, &self.file))?;
        builder.patch(|| {
            let target = format_args!("{} bytes", header.pixels_len);
            Patch::new("talk pixels", header.offset, header.pixels_offset, target)
        });
        let owner = format!("talk slot {}", slot.number);
        builder.patch(|| {
            let field = format_args!("{owner} pixel pointer");
            let target = format_args!("{frame_set} from pixel {:#x}", frame_set.start);
            Patch::new(
                field,
                slot.pointer_offset,
                slot.stored_pointer.into(),
                target,
            )
        });
        frame_set.add_frames(&mut builder, &pixels, palette, &owner)?;
        builder.add_animation(uniform_loop(
            "talk",
            0..frame_set.count,
            u16::from(slot.wait) + 1,
        ));
        builder.set_natural_size(frame_set.width.into(), frame_set.height.into());
        builder.finish()
    }
}
