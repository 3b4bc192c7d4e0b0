//! `ALFRED.1`: a directory of thirteen blocks for each room, and the blocks that we read.

use std::fmt::{self, Display};

use super::RoomNumber;
use super::background::{self, STRIP_PIXELS};
use super::frames::{FrameSet, pixels_of};
use super::new_game::{Entry, NewGame};
use super::packed::unpack;
use super::palette::{Colors, PALETTE_BYTES};
use super::record::{self, POINTER_BYTES, RECORD_BYTES, StoredSprite};
use crate::asset::{AssetBuilder, Origin, StoredRecord};
use crate::error::{Error, Result, Warning};
use crate::geometry::Rect;
use crate::limits::Limits;
use crate::source::{Reader, Source};

pub(super) const SCREEN: Rect = Rect::new(0, 0, 640, 400);

const BLOCKS: usize = 13;
const ENTRY_BYTES: usize = 8;
const DIRECTORY_BYTES: u64 = (RoomNumber::COUNT as usize * BLOCKS * ENTRY_BYTES) as u64;

const TABLE_HEADER_BYTES: usize = 6;
const SLOTS: usize = 10;
/// How many slots at the start of a table are not sprites.
const RESERVED_SLOTS: usize = 2;
/// Where a table's sprite records end. Exits, walk boxes and hotspots follow.
const RECORDS_END: usize = TABLE_HEADER_BYTES + SLOTS * RECORD_BYTES;

/// A block's index among its room's directory entries. The background's strips come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Block(usize);

impl Block {
    const PIXELS: Self = Self(8);
    const TABLE: Self = Self(10);
    const PALETTE: Self = Self(11);

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..BLOCKS).map(Self)
    }
}

impl Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let content = match *self {
            Self(..8) => "background strip",
            Self::PIXELS => "sprite pixels",
            Self(9) => "sounds",
            Self::TABLE => "room table",
            Self::PALETTE => "palette",
            _ => "text",
        };
        write!(f, "block {} ({content})", self.0)
    }
}

/// A directory entry.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub entry_offset: u64,
    pub offset: u64,
    pub len: u64,
}

impl Extent {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            entry_offset: reader.offset(),
            offset: reader.u32_le("block offset")?.into(),
            len: reader.u32_le("block size")?.into(),
        })
    }
}

/// Returns whether the file is `ALFRED.1`, going by the first room. Its palette entry must be
/// valid, and so must most of its other entries unless the file has the right name (`is_named`).
pub(super) fn is_rooms_file(file: &Source, is_named: bool) -> Result<bool> {
    /// A bound on the largest block, which is a background strip or the pixels of all the sprites.
    const MAX_BLOCK_BYTES: u64 = 1 << 20;
    let entries = file.peek(0, (BLOCKS * ENTRY_BYTES) as u64)?;
    let mut reader = Reader::new(&entries);
    let blocks = Vec::from_iter(std::iter::from_fn(|| Extent::read(&mut reader).ok()));
    let is_valid =
        |block: &&Extent| block.offset >= DIRECTORY_BYTES && block.len <= MAX_BLOCK_BYTES;
    let palette = blocks.get(Block::PALETTE.0).filter(is_valid);
    let used = blocks.iter().filter(|block| block.len > 0);
    let (valid, invalid): (Vec<&Extent>, Vec<_>) = used.partition(is_valid);
    let is_mostly_valid = valid.len() >= 2 + 3 * invalid.len();
    Ok(palette.is_some_and(|block| block.len == PALETTE_BYTES) && (is_named || is_mostly_valid))
}

/// The sprites of a room.
pub(super) struct Table {
    is_packed: bool,
    pub slots: Vec<Slot>,
}

pub(super) struct Slot {
    /// The offset in the table of the record, which starts with its pointer.
    pub position: usize,
    pub stored_pointer: u32,
    pub sprite: StoredSprite,
    pub frame_set: FrameSet,
}

impl Table {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let is_packed = reader.u8("packing flag")? == 0;
        reader.skip("table pointer", POINTER_BYTES)?;
        let count_offset = reader.offset();
        let count = usize::from(reader.u8("slot count")?);
        if count > SLOTS {
            let fault = format_args!("is {count}, but a room has at most {SLOTS}");
            return Err(Error::invalid("slot count", count_offset, fault));
        }
        let mut slots = Vec::<Slot>::new();
        for (number, slot) in (RESERVED_SLOTS..count).enumerate() {
            let position = TABLE_HEADER_BYTES + slot * RECORD_BYTES;
            let start = slots.last().map_or(0, |previous| previous.frame_set.end());
            let slot = Slot::read(reader, position, start);
            slots.push(slot.map_err(|error| error.within(format_args!("sprite {number}")))?);
        }
        Ok(Self { is_packed, slots })
    }
}

impl Slot {
    fn read(table: &Reader<'_>, position: usize, first_pixel: usize) -> Result<Self> {
        let mut reader = table.at(position);
        let stored_pointer = reader.u32_le("pixel pointer")?;
        let sprite = StoredSprite::read(&mut reader)?;
        Ok(Self {
            position,
            stored_pointer,
            sprite,
            frame_set: sprite.frame_set(first_pixel),
        })
    }
}

pub(super) struct Rooms {
    file: Source,
    directory: Vec<Extent>,
    pub new_game: Option<NewGame>,
}

impl Rooms {
    pub(super) fn open(file: Source) -> Result<Self> {
        let bytes = file.read("room directory", 0, DIRECTORY_BYTES)?;
        let directory = Reader::new(&bytes).records(bytes.len() / ENTRY_BYTES, Extent::read)?;
        Ok(Self {
            file,
            directory,
            new_game: None,
        })
    }

    /// Runs `read` on a room, and names the room and the file in any error.
    pub(super) fn with_room<T>(
        &self,
        number: RoomNumber,
        read: impl FnOnce(Room<'_>) -> Result<T>,
    ) -> Result<T> {
        let room = Room {
            rooms: self,
            number,
        };
        read(room).map_err(|error| number.add_context(error, &self.file))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Room<'a> {
    rooms: &'a Rooms,
    pub number: RoomNumber,
}

impl<'a> Room<'a> {
    pub(super) fn file(self) -> &'a Source {
        &self.rooms.file
    }

    /// Returns the room's new-game entries, or `None` if there is no `ALFRED.8`.
    pub(super) fn new_game_entries(self) -> Option<impl Iterator<Item = &'a Entry>> {
        Some(self.rooms.new_game.as_ref()?.entries_of(self.number))
    }

    /// Returns a block's directory entry. Fails if the block is not empty and runs past the end of
    /// the file.
    pub(super) fn extent(self, block: Block) -> Result<Extent> {
        let extent = self.rooms.directory[self.number.get() * BLOCKS + block.0];
        if extent.len > 0 && extent.offset + extent.len > self.rooms.file.len() {
            return Err(Error::truncated(block, extent.offset));
        }
        Ok(extent)
    }

    fn read(self, block: Block) -> Result<Vec<u8>> {
        match self.extent(block)? {
            Extent { len: 0, .. } => Ok(Vec::new()),
            Extent { offset, len, .. } => self.rooms.file.read(block, offset, len),
        }
    }

    fn origin(self, role: &str, block: Block) -> Result<Origin> {
        Ok(Origin::new(role, self.rooms.file.name()).at(self.extent(block)?.offset))
    }

    pub(super) fn palette_origin(self) -> Result<Origin> {
        self.origin("palette", Block::PALETTE)
    }

    pub(super) fn background_origin(self) -> Result<Origin> {
        self.origin("background", Block(0))
    }

    /// Tells the builder where the records, pixels and colours of the room's sprites are.
    pub(super) fn note_origins(self, builder: &mut AssetBuilder) -> Result<()> {
        builder.read_from(self.origin("room table", Block::TABLE)?);
        if let Some(list) = &self.rooms.new_game
            && list.entries_of(self.number).next().is_some()
        {
            builder.read_from(Origin::new("new-game values", &list.file));
        }
        builder.read_from(self.origin("sprite pixels", Block::PIXELS)?);
        builder.read_from(self.palette_origin()?);
        Ok(())
    }

    /// Returns a sprite's record with the new-game values applied. The record starts at `x`, as a
    /// bare record may.
    pub(super) fn stored_record(self, number: usize, slot: &Slot) -> Result<StoredRecord> {
        let start = slot.position + POINTER_BYTES;
        let bytes = self.table_head(start + RECORD_BYTES)?;
        let offset = self.table_offset()? + start as u64;
        Ok(record::stored(
            number,
            offset,
            bytes.get(start..).unwrap_or_default(),
            0,
        ))
    }

    pub(super) fn table_offset(self) -> Result<u64> {
        Ok(self.extent(Block::TABLE)?.offset)
    }

    /// Parses the table with the new-game values applied.
    pub(super) fn table(self) -> Result<Table> {
        let bytes = self.table_head(RECORDS_END)?;
        Table::read(&mut Reader::with_base(&bytes, self.table_offset()?))
    }

    /// Parses the table as the file stores it.
    pub(super) fn stored_table(self) -> Result<Table> {
        let Extent { offset, len, .. } = self.extent(Block::TABLE)?;
        let bytes = self.rooms.file.peek(offset, len.min(RECORDS_END as u64))?;
        Table::read(&mut Reader::with_base(&bytes, offset))
    }

    /// Returns up to `max_bytes` from the start of the table, with the new-game values applied.
    pub(super) fn table_head(self, max_bytes: usize) -> Result<Vec<u8>> {
        let Extent { offset, len, .. } = self.extent(Block::TABLE)?;
        let mut bytes = self.rooms.file.peek(offset, len.min(max_bytes as u64))?;
        self.apply_new_game(&mut bytes, len);
        Ok(bytes)
    }

    /// Returns all the table's bytes, with the new-game values applied.
    pub(super) fn table_bytes(self) -> Result<Vec<u8>> {
        let mut bytes = self.read(Block::TABLE)?;
        let len = bytes.len() as u64;
        self.apply_new_game(&mut bytes, len);
        Ok(bytes)
    }

    /// Writes the new-game values into `head`, which is the start of a table of `len` bytes.
    fn apply_new_game(self, head: &mut [u8], len: u64) {
        let entries = self.new_game_entries().into_iter().flatten();
        for entry in entries.filter(|entry| entry.fits(len)) {
            for (byte, &new) in head.iter_mut().skip(entry.offset).zip(&entry.bytes) {
                *byte = new;
            }
        }
    }

    /// Returns a warning if [`Room::table`] leaves out a new-game value that does not fit the
    /// table.
    pub(super) fn stray_new_game_values(self) -> Result<Option<Warning>> {
        let len = self.extent(Block::TABLE)?.len;
        let mut entries = self.new_game_entries().into_iter().flatten();
        Ok(entries.find(|entry| !entry.fits(len)).map(|entry| {
            Warning::skipped(format_args!(
                "ALFRED.8 writes at {:#x} of room {}'s table, which ends at {len:#x}",
                entry.offset, self.number
            ))
        }))
    }

    pub(super) fn colors(self) -> Result<Colors> {
        let Extent {
            entry_offset,
            offset,
            len,
        } = self.extent(Block::PALETTE)?;
        if len < PALETTE_BYTES {
            let fault = format_args!("is {len}, not {PALETTE_BYTES}");
            return Err(Error::invalid("palette size", entry_offset + 4, fault));
        }
        let block = self
            .rooms
            .file
            .read(Block::PALETTE, offset, PALETTE_BYTES)?;
        Ok(Colors::stored(&block))
    }

    /// Returns the pixels of the room's sprites, unpacking no more than the first `needed`.
    pub(super) fn pixels(self, table: &Table, needed: usize, limits: &Limits) -> Result<Vec<u8>> {
        pixels_of(self.read(Block::PIXELS)?, table.is_packed, needed, limits)
    }

    pub(super) fn background(self, warn: impl FnMut(Warning)) -> Result<Vec<u8>> {
        let strip = |number: usize, wanted| {
            let stored = self.read(Block(number))?;
            // Only its size distinguishes a raw strip from a packed one.
            let is_raw = [STRIP_PIXELS, wanted].contains(&stored.len());
            Ok((
                Block(number).to_string(),
                if is_raw {
                    stored
                } else {
                    unpack(&stored, wanted)
                },
            ))
        };
        background::join_strips(strip, warn)
    }
}
