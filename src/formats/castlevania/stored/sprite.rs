//! A sprite's frames and animations. A sprite file and a linked sprite differ only in how their
//! pointers are followed.

use std::fmt::{self, Display};

use crate::asset::{StoredRecord, Subject};
use crate::error::{Error, Result, Warning};
use crate::formats::castlevania::memory::Memory;
use crate::options::Address;
use crate::source::Reader;

/// The five kinds of record, in the order of their lists in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    Parts,
    Hitboxes,
    Frames,
    Steps,
    Animations,
}

impl List {
    pub(super) fn record_bytes(self) -> usize {
        match self {
            Self::Parts => 16,
            Self::Frames => 12,
            Self::Hitboxes | Self::Steps | Self::Animations => 8,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Parts => "part list",
            Self::Hitboxes => "hitbox list",
            Self::Frames => "frame list",
            Self::Steps => "step list",
            Self::Animations => "animation list",
        }
    }
}

/// A stored field that points to `count` records. Its `Display` form is the field's name.
#[derive(Clone, Copy)]
pub struct Pointer {
    pub list: List,
    /// The number of the frame or animation that holds the pointer.
    owner: u16,
    /// Where the field lies: a file offset or an address.
    pub offset: u64,
    pub stored: u32,
    pub count: u16,
}

impl Pointer {
    fn read(reader: &mut Reader<'_>, list: List, owner: u16, count: u16) -> Result<Self> {
        Ok(Self {
            list,
            owner,
            offset: reader.offset(),
            stored: reader.u32_le(list.name())?,
            count,
        })
    }

    pub(super) fn run_bytes(self) -> usize {
        usize::from(self.count) * self.list.record_bytes()
    }
}

impl Display for Pointer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.list {
            List::Parts => write!(f, "frame {} parts", self.owner),
            List::Hitboxes => write!(f, "frame {} hitboxes", self.owner),
            List::Steps => write!(f, "animation {} steps", self.owner),
            List::Frames => f.write_str("mini-header frames"),
            List::Animations => f.write_str("mini-header animations"),
        }
    }
}

/// A pointer that has been followed, and the records that it leads to.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub pointer: Pointer,
    /// The file offset or address at which the records start, or `None` if there are no records.
    pub target: Option<u64>,
    bytes: &'a [u8],
}

impl<'a> Run<'a> {
    /// Follows `pointer`, unless its count is 0, in which case it may hold anything.
    fn new(pointer: Pointer, follow: &mut impl Follow<'a>) -> Result<Self> {
        let found = (pointer.count > 0).then(|| follow(pointer)).transpose()?;
        Ok(Self {
            pointer,
            target: found.map(|(target, _)| target),
            bytes: found.map_or(&[], |(_, bytes)| bytes),
        })
    }

    fn reader(&self) -> Reader<'a> {
        Reader::with_base(self.bytes, self.target.unwrap_or(0))
    }

    fn stored_records(&self) -> impl Iterator<Item = StoredRecord> {
        let Pointer { list, owner, .. } = self.pointer;
        let offsets = (self.target.unwrap_or(0)..).step_by(list.record_bytes());
        let records = offsets.zip(self.bytes.chunks_exact(list.record_bytes()));
        records.enumerate().map(move |(number, (offset, bytes))| {
            let inside = |noun| Subject::new(noun, owner.into()).child(list.noun(), number);
            let subject = match list {
                List::Parts | List::Hitboxes => inside(Subject::FRAME),
                List::Steps => inside(Subject::ANIMATION),
                List::Frames | List::Animations => Subject::new(list.noun(), number),
            };
            StoredRecord::new(subject, offset, bytes, list.layout())
        })
    }

    /// Returns each record of `BYTES` bytes as an array of 16-bit fields.
    fn records<const BYTES: usize, const FIELDS: usize>(
        &self,
    ) -> impl DoubleEndedIterator<Item = [u16; FIELDS]> + use<'a, BYTES, FIELDS> {
        let (records, _) = self.bytes.as_chunks::<BYTES>();
        records.iter().map(|record| {
            std::array::from_fn(|n| u16::from_le_bytes([record[2 * n], record[2 * n + 1]]))
        })
    }
}

/// A function that returns the file offset or address, and the bytes, of a pointer's records.
pub(super) trait Follow<'a>: FnMut(Pointer) -> Result<(u64, &'a [u8])> {}
impl<'a, F: FnMut(Pointer) -> Result<(u64, &'a [u8])>> Follow<'a> for F {}

/// One rectangle of a page, placed in a frame.
#[derive(Clone, Copy)]
pub struct Part {
    pub corner: [i16; 2],
    pub source: [i16; 2],
    pub size: [u16; 2],
    pub page: u8,
    pub flips_x: bool,
    pub flips_y: bool,
    pub palette: u8,
}

pub struct Frame<'a> {
    hitboxes: Run<'a>,
    parts: Run<'a>,
}

impl<'a> Frame<'a> {
    fn read(reader: &mut Reader<'_>, number: u16, follow: &mut impl Follow<'a>) -> Result<Self> {
        let [_, _, hitbox_count, part_count] = reader.array("a frame's counts")?;
        let hitboxes = Pointer::read(reader, List::Hitboxes, number, hitbox_count.into())?;
        let parts = Pointer::read(reader, List::Parts, number, part_count.into())?;
        Ok(Self {
            hitboxes: Run::new(hitboxes, follow)?,
            parts: Run::new(parts, follow)?,
        })
    }

    pub fn part_count(&self) -> u64 {
        self.parts.pointer.count.into()
    }

    /// Returns the parts in stored order, in which the first is on top.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = Part> {
        let records = self.parts.records::<16, 8>();
        records.map(
            |[x, y, left, top, width, height, page_and_flags, palette]| {
                let [page, flags] = page_and_flags.to_le_bytes();
                Part {
                    corner: [x, y].map(u16::cast_signed),
                    source: [left, top].map(u16::cast_signed),
                    size: [width, height],
                    page,
                    flips_x: flags & 0x02 != 0,
                    flips_y: flags & 0x01 != 0,
                    palette: palette.to_le_bytes()[0],
                }
            },
        )
    }

    /// Returns the top-left corner and the size of each hitbox.
    pub fn hitboxes(&self) -> impl Iterator<Item = ([i16; 2], [u16; 2])> {
        let records = self.hitboxes.records::<8, 4>();
        records.map(|[x, y, width, height]| ([x, y].map(u16::cast_signed), [width, height]))
    }
}

pub struct Step {
    pub frame: u16,
    pub delay: u16,
}

pub struct Animation<'a>(Run<'a>);

impl<'a> Animation<'a> {
    fn read(reader: &mut Reader<'_>, number: u16, follow: &mut impl Follow<'a>) -> Result<Self> {
        let count = reader.u16_le("an animation's step count")?;
        reader.skip("an animation's unused bytes", 2)?;
        Run::new(Pointer::read(reader, List::Steps, number, count)?, follow).map(Self)
    }

    /// Returns the steps before the end mark, which is a negative frame number. The mark takes no
    /// time, and the steps after it never show.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let records = self.0.records::<8, 2>();
        records
            .map_while(|[frame, delay]| (frame.cast_signed() >= 0).then_some(Step { frame, delay }))
    }
}

/// The 12 bytes through which the game accesses a sprite. A file's footer becomes one on loading.
#[derive(Clone, Copy)]
pub(super) struct MiniHeader {
    pub frames: Pointer,
    pub animations: Pointer,
}

impl MiniHeader {
    pub(super) fn read(mut reader: Reader<'_>) -> Result<Self> {
        let mut whole = reader.clone();
        whole.skip("the mini-header", 12)?;
        let frame_count = reader.u16_le("the frame count")?;
        let animation_count = reader.u16_le("the animation count")?;
        Ok(Self {
            frames: Pointer::read(&mut reader, List::Frames, 0, frame_count)?,
            animations: Pointer::read(&mut reader, List::Animations, 0, animation_count)?,
        })
    }
}

/// A sprite whose pointers have all been checked. Records are borrowed, so sharing them is free.
pub struct Sprite<'a> {
    pub frames: Vec<Frame<'a>>,
    pub animations: Vec<Animation<'a>>,
    lists: [Run<'a>; 2],
}

impl<'a> Sprite<'a> {
    /// Reads a sprite, following the pointers of its frames and then its animations in stored
    /// order.
    pub(super) fn read(header: MiniHeader, mut follow: impl Follow<'a>) -> Result<Self> {
        let frames = Run::new(header.frames, &mut follow)?;
        let animations = Run::new(header.animations, &mut follow)?;
        let (mut frame_reader, mut animation_reader) = (frames.reader(), animations.reader());
        Ok(Self {
            frames: (0..header.frames.count)
                .map(|number| Frame::read(&mut frame_reader, number, &mut follow))
                .collect::<Result<_>>()?,
            animations: (0..header.animations.count)
                .map(|number| Animation::read(&mut animation_reader, number, &mut follow))
                .collect::<Result<_>>()?,
            lists: [frames, animations],
        })
    }

    /// Reads the linked sprite whose mini-header is at `header`. All its pointers are addresses.
    pub fn linked(memory: &Memory<'a>, header: Address) -> Result<Self> {
        let header = MiniHeader::read(memory.reader("the mini-header", header)?)?;
        Self::read(header, |pointer: Pointer| {
            let target = Address(pointer.stored);
            let bytes = memory.tail(target).get(..pointer.run_bytes());
            let bytes = bytes.ok_or_else(|| {
                let count = pointer.count;
                let fault =
                    format_args!("leads to {count} records at {target}, outside the loaded memory");
                Error::invalid(pointer, pointer.offset, fault)
            })?;
            Ok((target.0.into(), bytes))
        })
    }

    /// Returns each frame followed by its parts and hitboxes, and then each animation followed by
    /// its steps.
    pub fn stored_records(&self) -> impl Iterator<Item = StoredRecord> {
        let [frames, animations] = self.lists.each_ref().map(Run::stored_records);
        let frames = frames.zip(&self.frames).flat_map(|(record, frame)| {
            let inner = (frame.parts.stored_records()).chain(frame.hitboxes.stored_records());
            [record].into_iter().chain(inner)
        });
        let animations = (animations.zip(&self.animations))
            .flat_map(|(record, it)| [record].into_iter().chain(it.0.stored_records()));
        frames.chain(animations)
    }

    /// Returns a warning if a part's palette index has a non-zero high byte. The game reads the
    /// index as 16 bits, but editors write only the low byte.
    pub fn stray_palette_byte(&self) -> Option<Warning> {
        self.frames.iter().enumerate().find_map(|(number, frame)| {
            let mut indices = frame.parts.records::<16, 8>().map(|[.., index]| index);
            let part = indices.position(|index| index > 0xFF)?;
            Some(Warning::misread(format_args!(
                "the last byte of frame {number} part {part} is not 0; the game reads it as the high byte \
                 of the palette index and draws with colours that are not the sprite's, but it is ignored here"
            )))
        })
    }

    /// Returns every pointer with its records. The mini-header's two pointers come last.
    pub fn runs(&self) -> impl Iterator<Item = &Run<'a>> {
        let frames = self.frames.iter();
        frames
            .flat_map(|frame| [&frame.hitboxes, &frame.parts])
            .chain(self.animations.iter().map(|animation| &animation.0))
            .chain(&self.lists)
    }
}
