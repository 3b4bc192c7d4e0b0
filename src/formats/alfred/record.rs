//! The 44 bytes that describe one sprite.

use std::ops::Range;

use super::frames::Reel;
use crate::asset::{Field, MovementWord, SEQUENCES, SpriteRecord};
use crate::error::{Error, Result};
use crate::source::Reader;

pub(super) const RECORD_BYTES: usize = 44;
/// The record opens with a pointer to its pixels, which the game fills in on loading.
pub(super) const POINTER_BYTES: usize = 4;
const TALK_VERB: u8 = 0x10;

/// Sprites that can be told by their object number.
const KNOWN_OBJECTS: [(u16, &str); 3] =
    [(0x0112, "passer-by"), (0x0166, "mouse"), (0x0198, "camel")];

/// A record as stored, without its pointer.
#[derive(Clone, Copy, Debug)]
pub(super) struct StoredSprite {
    pub record: SpriteRecord,
    /// Bytes from one frame to the next.
    pub stride: u16,
    object: u16,
    verbs: u8,
}

impl StoredSprite {
    /// Reads from `x` to `once`.
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let mut record = SpriteRecord {
            x: reader.i16_le("x")?,
            y: reader.i16_le("y")?,
            width: reader.u8("width")?,
            height: reader.u8("height")?,
            ..SpriteRecord::default()
        };
        let stride = reader.u16_le("stride")?;
        let count_offset = reader.offset();
        record.sequences = reader.u8("sequence count")?;
        if usize::from(record.sequences) > SEQUENCES {
            let fault = format_args!("is {}, but a sprite has at most 4", record.sequences);
            return Err(Error::invalid("sequence count", count_offset, fault));
        }
        record.sequence = reader.u8("current sequence")?;
        record.frames = reader.array("frame counts")?;
        record.loops = reader.array("loop counts")?;
        record.delay = reader.array("delays")?;
        record.frame = reader.u8("current frame")?;
        record.z = reader.u8("depth")?;
        for word in &mut record.movement {
            *word = MovementWord(reader.u16_le("movement word")?);
        }
        let object = reader.u16_le("object number")?;
        let verbs = reader.u8("verbs")?;
        record.tick_counter = reader.u8("tick counter")?;
        record.pass_counter = reader.u8("pass counter")?;
        reader.skip("click flags", 2)?;
        record.once = reader.u8("once flag")?;
        Ok(Self {
            record,
            stride,
            object,
            verbs,
        })
    }

    /// Its frames through all the sequences in use, if the first starts at pixel `start`.
    pub(super) fn reel(&self, start: usize) -> Reel {
        Reel {
            start,
            width: self.record.width,
            height: self.record.height,
            stride: self.stride,
            count: self.record.frames_before(self.record.sequences.into()),
        }
    }

    pub(super) fn talks(&self) -> bool {
        self.verbs & TALK_VERB != 0
    }

    pub(super) fn label(&self) -> String {
        let record = &self.record;
        let in_use = &record.movement[..record.sequences.into()];
        let moves = |word: &MovementWord| word.velocity(Default::default()) != glam::IVec3::ZERO;
        let known = KNOWN_OBJECTS.iter().find(|(id, _)| *id == self.object);
        let size = self.reel(0).to_string();
        let traits = [
            known.map(|(_, name)| *name),
            Some(&*size),
            self.talks().then_some("talks"),
            in_use.iter().any(moves).then_some("moves"),
            (record.z == SpriteRecord::HIDDEN).then_some("hidden"),
        ];
        traits.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

/// Returns where a field lies in a record, counted from its pointer.
pub(super) fn bytes_of(field: Field) -> Range<usize> {
    let (start, len) = match field {
        Field::X => (0x04, 2),
        Field::Y => (0x06, 2),
        Field::Sequences => (0x0C, 1),
        Field::Sequence => (0x0D, 1),
        Field::Frames(n) => (0x0E + n, 1),
        Field::Loops(n) => (0x12 + n, 1),
        Field::Delay(n) => (0x16 + n, 1),
        Field::Frame => (0x1A, 1),
        Field::Z => (0x1B, 1),
        Field::Movement(n) => (0x1C + 2 * n, 2),
        Field::Once => (0x2B, 1),
    };
    start.into()..usize::from(start) + len
}
