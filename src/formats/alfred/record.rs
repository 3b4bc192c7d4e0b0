//! The 44 bytes that describe one sprite.

use std::ops::Range;

use super::frames::FrameSet;
use crate::asset::Encoding::{I16, U8, U16};
use crate::asset::{
    Field, FieldLayout, MovementWord, SEQUENCES, SpriteRecord, StoredRecord, Subject,
};
use crate::error::{Error, Result, Warning};
use crate::source::Reader;

pub(super) const RECORD_BYTES: usize = 44;
/// The size of the pixel pointer that starts a record. The game fills the pointer in on loading.
pub(super) const POINTER_BYTES: usize = 4;
const TALK_VERB: u8 = 0x10;

/// The sprites that can be identified by their object number.
const KNOWN_OBJECTS: [(u16, &str); 3] =
    [(0x0112, "passer-by"), (0x0166, "mouse"), (0x0198, "camel")];

/// The record's fields, with offsets counted from `x`. A field that can be edited has the name of
/// its [`Field`].
const LAYOUT: &[FieldLayout] = &[
    FieldLayout::new("x", 0x00, I16),
    FieldLayout::new("y", 0x02, I16),
    FieldLayout::new("width", 0x04, U8),
    FieldLayout::new("height", 0x05, U8),
    FieldLayout::new("stride", 0x06, U16),
    FieldLayout::new("sequences", 0x08, U8),
    FieldLayout::new("sequence", 0x09, U8),
    FieldLayout::new("frames.0", 0x0A, U8),
    FieldLayout::new("frames.1", 0x0B, U8),
    FieldLayout::new("frames.2", 0x0C, U8),
    FieldLayout::new("frames.3", 0x0D, U8),
    FieldLayout::new("loops.0", 0x0E, U8),
    FieldLayout::new("loops.1", 0x0F, U8),
    FieldLayout::new("loops.2", 0x10, U8),
    FieldLayout::new("loops.3", 0x11, U8),
    FieldLayout::new("delay.0", 0x12, U8),
    FieldLayout::new("delay.1", 0x13, U8),
    FieldLayout::new("delay.2", 0x14, U8),
    FieldLayout::new("delay.3", 0x15, U8),
    FieldLayout::new("frame", 0x16, U8),
    FieldLayout::new("z", 0x17, U8),
    FieldLayout::new("movement.0", 0x18, U16),
    FieldLayout::new("movement.1", 0x1A, U16),
    FieldLayout::new("movement.2", 0x1C, U16),
    FieldLayout::new("movement.3", 0x1E, U16),
    FieldLayout::new("object", 0x20, U16),
    FieldLayout::new("verbs", 0x22, U8),
    FieldLayout::new("tick_counter", 0x23, U8),
    FieldLayout::new("pass_counter", 0x24, U8),
    FieldLayout::new("unknown", 0x25, U8),
    FieldLayout::new("unclickable", 0x26, U8),
    FieldLayout::new("once", 0x27, U8),
];

/// A record as stored, without its pointer.
#[derive(Clone, Copy, Debug)]
pub(super) struct StoredSprite {
    pub record: SpriteRecord,
    /// The distance in bytes from one frame to the next.
    pub stride: u16,
    object: u16,
    verbs: u8,
}

impl StoredSprite {
    /// Reads the fields from `x` to `once`.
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

    /// Returns the frames of all the sequences in use, given that the first starts at pixel
    /// `start`.
    pub(super) fn frame_set(&self, start: usize) -> FrameSet {
        FrameSet {
            start,
            width: self.record.width,
            height: self.record.height,
            stride: self.stride,
            count: self.record.frames_before(self.record.sequences.into()),
        }
    }

    /// Returns a warning if the game, which checks none of a record's counters, would draw a frame
    /// that does not exist.
    ///
    /// A hidden sprite gets no warning. The game neither counts nor draws it, and a script may set
    /// its fields before waking it.
    pub(super) fn missing_frame_warning(&self, number: usize) -> Option<Warning> {
        let is_live = self.record.z != SpriteRecord::HIDDEN && self.record.sequences > 0;
        let fault = missing_frame_reason(&self.record).filter(|_| is_live)?;
        Some(Warning::misread(format_args!("sprite {number}: {fault}")))
    }

    pub(super) fn talks(&self) -> bool {
        self.verbs & TALK_VERB != 0
    }

    pub(super) fn label(&self) -> String {
        let record = &self.record;
        let in_use = &record.movement[..record.sequences.into()];
        let moves = |word: &MovementWord| word.velocity(Default::default()) != glam::IVec3::ZERO;
        let known = KNOWN_OBJECTS.iter().find(|(id, _)| *id == self.object);
        let size = self.frame_set(0).to_string();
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

/// Returns why the game would show a frame that this record does not have, if it would.
pub(super) fn missing_frame_reason(record: &SpriteRecord) -> Option<String> {
    let frame_exists = (record.current()).is_some_and(|it| record.frame < record.frames[it]);
    let cause = if record.frames[..record.sequences.into()].contains(&0) {
        "a sequence in use would have 0 frames".to_owned()
    } else if !frame_exists {
        let SpriteRecord {
            frame, sequence, ..
        } = record;
        format!("frame {frame} of sequence {sequence} is out of range")
    } else {
        return None;
    };
    Some(cause + ", so the game would draw from other memory")
}

/// Returns where a field lies in a record, counted from its pointer.
pub(super) fn bytes_of(field: Field) -> Range<usize> {
    let name = field.to_string();
    let layout = LAYOUT.iter().find(|layout| layout.name == name);
    layout
        .expect("each field is in the layout")
        .range(POINTER_BYTES)
}

/// Returns a sprite's record as stored. The first `lead` of `bytes` come before its `x`.
pub(super) fn stored(number: usize, offset: u64, bytes: &[u8], lead: usize) -> StoredRecord {
    let subject = Subject::new(Subject::SPRITE, number);
    StoredRecord {
        lead,
        ..StoredRecord::new(subject, offset, bytes, LAYOUT)
    }
}
