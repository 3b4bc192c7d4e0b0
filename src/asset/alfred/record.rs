//! A sprite's record, its fields by name, and edits to them.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;

use glam::IVec2;

use super::movement::MovementWord;
use crate::asset::ActorIndex;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Rect;
use crate::text::parse_number;

pub(crate) const SEQUENCES: usize = 4;

/// The whole state of an Alfred Pelrock sprite, which the game rewrites on every tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SpriteRecord {
    pub(crate) x: i16,
    pub(crate) y: i16,
    pub(crate) z: u8,
    pub(crate) width: u8,
    pub(crate) height: u8,
    /// The number of sequences in use, which is at most [`SEQUENCES`].
    pub(crate) sequences: u8,
    pub(crate) sequence: u8,
    pub(crate) frame: u8,
    pub(crate) frames: [u8; SEQUENCES],
    pub(crate) loops: [u8; SEQUENCES],
    pub(crate) delay: [u8; SEQUENCES],
    pub(crate) movement: [MovementWord; SEQUENCES],
    pub(crate) tick_counter: u8,
    pub(crate) pass_counter: u8,
    pub(crate) once: u8,
}

impl SpriteRecord {
    /// The depth that hides a sprite and stops it.
    pub const HIDDEN: u8 = 255;
    /// The loop count that repeats a sequence for ever.
    pub const ENDLESS: u8 = 255;

    /// Returns a field's value, or `None` if the field belongs to a sequence past the fourth.
    pub fn get(&self, field: Field) -> Option<i32> {
        let of =
            |values: &[u8; SEQUENCES], n: u8| values.get(usize::from(n)).map(|&v| i32::from(v));
        match field {
            Field::X => Some(self.x.into()),
            Field::Y => Some(self.y.into()),
            Field::Z => Some(self.z.into()),
            Field::Sequences => Some(self.sequences.into()),
            Field::Sequence => Some(self.sequence.into()),
            Field::Frame => Some(self.frame.into()),
            Field::Once => Some(self.once.into()),
            Field::Frames(n) => of(&self.frames, n),
            Field::Loops(n) => of(&self.loops, n),
            Field::Delay(n) => of(&self.delay, n),
            Field::Movement(n) => self.movement.get(usize::from(n)).map(|word| word.0.into()),
        }
    }

    pub(crate) fn set(&mut self, field: Field, value: i32) -> Result<()> {
        self.get(field).ok_or_else(|| unknown_field(field))?;
        field.check(value.into())?;
        match field {
            Field::X => self.x = value as i16,
            Field::Y => self.y = value as i16,
            Field::Z => self.z = value as u8,
            Field::Sequences => self.sequences = value as u8,
            Field::Sequence => self.sequence = value as u8,
            Field::Frame => self.frame = value as u8,
            Field::Once => self.once = value as u8,
            Field::Frames(n) => self.frames[usize::from(n)] = value as u8,
            Field::Loops(n) => self.loops[usize::from(n)] = value as u8,
            Field::Delay(n) => self.delay[usize::from(n)] = value as u8,
            Field::Movement(n) => self.movement[usize::from(n)] = MovementWord(value as u16),
        }
        Ok(())
    }

    /// Returns the sprite's rectangle on the game's screen.
    pub fn rect(&self) -> Rect {
        Rect::new(
            self.x.into(),
            self.y.into(),
            self.width.into(),
            self.height.into(),
        )
    }

    pub(crate) fn position(&self) -> IVec2 {
        IVec2::new(self.x.into(), self.y.into())
    }

    /// Returns the current sequence, if it is one of those in use.
    pub(crate) fn current(&self) -> Option<usize> {
        let sequence = usize::from(self.sequence);
        (sequence < usize::from(self.sequences).min(SEQUENCES)).then_some(sequence)
    }

    /// Returns how many of the sprite's stored frames come before those of `sequence`.
    pub(crate) fn frames_before(&self, sequence: usize) -> u32 {
        self.frames
            .iter()
            .take(sequence)
            .map(|&count| u32::from(count))
            .sum()
    }
}

/// A field of a [`SpriteRecord`]. It displays and parses as its name, such as `movement.0`.
///
/// Where a field takes a number, that is the index of a sequence, from 0 to 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    /// The left edge on the screen.
    X,
    /// The top edge on the screen.
    Y,
    /// The depth. Larger is farther away, and 255 is hidden.
    Z,
    /// The number of sequences in use.
    Sequences,
    /// The current sequence.
    Sequence,
    /// The current frame within the sequence.
    Frame,
    /// A flag that, if it is not 0, hides the sprite when a pass ends.
    Once,
    /// The number of frames in a sequence.
    Frames(u8),
    /// The number of passes through a sequence. 0 acts as 256, and 255 is endless.
    Loops(u8),
    /// The ticks for which each frame of a sequence shows. 0 acts as 256.
    Delay(u8),
    /// A sequence's [`MovementWord`].
    Movement(u8),
}

impl Field {
    /// Returns the range of values that the field accepts.
    pub fn range(self) -> RangeInclusive<i32> {
        match self {
            Self::X | Self::Y => i16::MIN.into()..=i16::MAX.into(),
            Self::Movement(_) => 0..=u16::MAX.into(),
            Self::Sequences => 0..=SEQUENCES as i32,
            _ => 0..=u8::MAX.into(),
        }
    }

    fn check(self, value: i64) -> Result<i32> {
        let range = self.range();
        i32::try_from(value)
            .ok()
            .filter(|value| range.contains(value))
            .ok_or_else(|| {
                Error::new(
                    ErrorKind::Argument,
                    format_args!("{value} does not fit the field {self}"),
                )
                .remedy(format_args!(
                    "choose from {} to {}",
                    range.start(),
                    range.end()
                ))
            })
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let of_sequence = |n| {
            [
                Self::Frames(n),
                Self::Loops(n),
                Self::Delay(n),
                Self::Movement(n),
            ]
        };
        let single = [
            Self::X,
            Self::Y,
            Self::Z,
            Self::Sequences,
            Self::Sequence,
            Self::Frame,
            Self::Once,
        ];
        single
            .into_iter()
            .chain((0..SEQUENCES as u8).flat_map(of_sequence))
    }
}

impl Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::X => f.write_str("x"),
            Self::Y => f.write_str("y"),
            Self::Z => f.write_str("z"),
            Self::Sequences => f.write_str("sequences"),
            Self::Sequence => f.write_str("sequence"),
            Self::Frame => f.write_str("frame"),
            Self::Once => f.write_str("once"),
            Self::Frames(n) => write!(f, "frames.{n}"),
            Self::Loops(n) => write!(f, "loops.{n}"),
            Self::Delay(n) => write!(f, "delay.{n}"),
            Self::Movement(n) => write!(f, "movement.{n}"),
        }
    }
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::all()
            .find(|field| field.to_string() == name)
            .ok_or_else(|| unknown_field(name))
    }
}

fn unknown_field(name: impl Display) -> Error {
    Error::new(
        ErrorKind::Argument,
        format_args!("a sprite has no field \"{name}\""),
    )
    .remedy(
        "choose x, y, z, sequences, sequence, frame, once, or frames.N, loops.N, delay.N or \
         movement.N with N from 0 to 3",
    )
}

/// A new value for a field of an Alfred Pelrock sprite. It displays and parses as in
/// `movement.0=0x001F`, or as in `sprite.3.z=1` for a sprite of a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edit {
    /// The sprite of a room to edit. It may be `None` if there is only one sprite.
    pub actor: Option<ActorIndex>,
    /// The field to write.
    pub field: Field,
    /// The field's new value.
    pub value: i32,
}

impl Edit {
    /// Creates an edit for an item with only one sprite. For a room, choose the sprite with
    /// [`Edit::of`].
    pub fn new(field: Field, value: i32) -> Self {
        Self {
            actor: None,
            field,
            value,
        }
    }

    /// Returns the index of the sprite to edit, given that there are `count` sprites.
    pub(crate) fn sprite_among(self, count: usize) -> Result<usize> {
        let Some(actor) = self.actor.or((count <= 1).then_some(ActorIndex(0))) else {
            let problem = format_args!("this room has {count} sprites");
            return Err(Error::new(ErrorKind::Argument, problem)
                .remedy(format_args!("say which, as in {}", self.of(0))));
        };
        match actor.get() < count {
            true => Ok(actor.get()),
            false => Err(Error::no_such("sprite", actor, count)),
        }
    }

    /// Returns the same edit, applied to the given sprite of a room.
    #[must_use]
    pub fn of(self, actor: impl Into<ActorIndex>) -> Self {
        Self {
            actor: Some(actor.into()),
            ..self
        }
    }
}

impl Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(actor) = self.actor {
            write!(f, "sprite.{actor}.")?;
        }
        match self.field {
            Field::Movement(_) => write!(f, "{}=0x{:04X}", self.field, self.value),
            field => write!(f, "{field}={}", self.value),
        }
    }
}

impl FromStr for Edit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = || {
            Error::new(
                ErrorKind::Argument,
                format_args!("\"{text}\" is not FIELD=VALUE"),
            )
            .remedy("write it as in movement.0=0x001F, x=-20 or sprite.3.z=1")
        };
        let (name, value) = text.split_once('=').ok_or_else(malformed)?;
        let (actor, name) = match name
            .trim()
            .strip_prefix("sprite.")
            .and_then(|rest| rest.split_once('.'))
        {
            Some((actor, name)) => (
                Some(ActorIndex(actor.parse().map_err(|_| malformed())?)),
                name,
            ),
            None => (None, name.trim()),
        };
        let field: Field = name.parse()?;
        let value = field.check(parse_number(value).ok_or_else(malformed)?)?;
        Ok(Self {
            actor,
            field,
            value,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_field_survives_the_trip_through_text_and_a_record() {
        for field in Field::all() {
            for value in [*field.range().start(), *field.range().end()] {
                let edit = Edit::new(field, value).of(3);
                assert_eq!(edit.to_string().parse::<Edit>().unwrap(), edit);
                let mut record = SpriteRecord::default();
                record.set(field, value).unwrap();
                assert_eq!(record.get(field), Some(value));
            }
        }
    }

    #[test]
    fn a_bad_edit_says_what_is_wrong() {
        let cases = [
            ("z=256", "0 to 255"),
            ("delay.4=1", "no field"),
            ("x", "FIELD=VALUE"),
            ("y=--1", "FIELD=VALUE"),
        ];
        for (text, expected) in cases {
            let message = text.parse::<Edit>().unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }
}
