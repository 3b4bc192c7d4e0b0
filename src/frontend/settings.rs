//! The one list of playback settings, from which flags, links and the copied command line are made.

use std::fmt::Display;
use std::str::FromStr;

use super::Setup;
use crate::{Error, ErrorKind, MovementBits, Result};

const PLAYBACK: &str = "Playback";
const ALFRED: &str = "Alfred Pelrock";

/// One field of a [`Setup`], which can be read from text and written as text.
pub struct Setting {
    /// The name of the setting's flag, which is also its key in a link.
    pub name: &'static str,
    pub form: Form,
    pub heading: &'static str,
    pub help: &'static str,
    /// The name of a setting that cannot be given together with this one.
    pub conflicts_with: Option<&'static str>,
    read: fn(&mut Setup, &str) -> Result<()>,
    write: fn(&Setup) -> Vec<String>,
}

/// The kind of value that a setting takes. The first string is the value's placeholder in a usage
/// line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// The setting takes `true` or `false`.
    Switch,
    Value(&'static str),
    Choice(&'static str, &'static [&'static str]),
    /// The setting may be given many times, and its values can be checked only against the item.
    Assignments(&'static str),
}

impl Setting {
    pub fn named(name: &str) -> Option<&'static Self> {
        SETTINGS.iter().find(|setting| setting.name == name)
    }

    pub fn read(&self, setup: &mut Setup, text: &str) -> Result<()> {
        (self.read)(setup, text)
    }

    /// Returns the values that would reproduce this setting as it is in `setup`. A setting at its
    /// default has none.
    pub fn values(&self, setup: &Setup) -> Vec<String> {
        (self.write)(setup)
    }
}

/// Every playback setting. Links list their keys in this order.
pub static SETTINGS: [Setting; 8] = [
    Setting {
        name: "anim",
        form: Form::Value("N|NAME"),
        heading: PLAYBACK,
        help: "The animation: its name, or its position from 0 in the list that `retrocel inspect` shows. `retrocel export` also takes `all`",
        conflicts_with: None,
        read: |setup, text| {
            let is_number = text
                .trim_start_matches(['+', '-'])
                .bytes()
                .all(|it| it.is_ascii_digit());
            (setup.anim, setup.anim_name) = match is_number {
                true => (Some(number::<u32>(text)?.into()), None),
                false => (None, Some(text.to_owned())),
            };
            Ok(())
        },
        write: |setup| [texts(setup.anim), texts(&setup.anim_name)].concat(),
    },
    Setting {
        name: "anim-id",
        form: Form::Value("ID"),
        heading: "Disgaea PC",
        help: "The animation with this id, in place of --anim; a negative id mirrors it",
        conflicts_with: Some("anim"),
        read: |setup, text| {
            let digits = text.strip_prefix('-');
            let id = i32::from(number::<u16>(digits.unwrap_or(text))?);
            setup.anim_id = Some(if digits.is_some() { -id } else { id });
            Ok(())
        },
        write: |setup| texts(setup.anim_id),
    },
    Setting {
        name: "frame",
        form: Form::Value("N"),
        heading: PLAYBACK,
        help: "Show the Nth stored frame, still, in place of an animation",
        conflicts_with: None,
        read: |setup, text| number::<u32>(text).map(|it| setup.frame = Some(it.into())),
        write: |setup| texts(setup.frame),
    },
    Setting {
        name: "variant",
        form: Form::Value("N"),
        heading: PLAYBACK,
        help: "Use the Nth set of colours",
        conflicts_with: None,
        read: |setup, text| number::<u32>(text).map(|it| setup.variant = Some(it.into())),
        write: |setup| texts(setup.variant),
    },
    Setting {
        name: "rate",
        form: Form::Value("HZ"),
        heading: PLAYBACK,
        help: "Ticks per second in place of the game's own, as in 60, 59.94 or 60000/1001",
        conflicts_with: None,
        read: |setup, text| text.parse().map(|rate| setup.rate = Some(rate)),
        write: |setup| {
            texts(
                setup
                    .rate
                    .map(|it| format!("{}/{}", it.ticks(), it.seconds())),
            )
        },
    },
    Setting {
        name: "mirror",
        form: Form::Switch,
        heading: PLAYBACK,
        help: "Face the other way",
        conflicts_with: None,
        read: |setup, text| parsed(text, "true or false").map(|it| setup.mirror = it),
        write: |setup| texts(setup.mirror.then_some(true)),
    },
    Setting {
        name: "movement-bits",
        form: Form::Choice("READING", &["game", "documented"]),
        heading: ALFRED,
        help: "How movement words are read [default: game]",
        conflicts_with: None,
        read: |setup, text| {
            setup.movement_bits = match text {
                "game" => MovementBits::Game,
                "documented" => MovementBits::Documented,
                _ => return Err(invalid_value(text, "game or documented")),
            };
            Ok(())
        },
        write: |setup| {
            texts((setup.movement_bits == MovementBits::Documented).then_some("documented"))
        },
    },
    Setting {
        name: "set",
        form: Form::Assignments("FIELD=VALUE"),
        heading: ALFRED,
        help: "Edit a sprite before tick 0, as in movement.0=0x001F, or in a room sprite.3.z=1; \
            repeatable. Fields: x, y, z, sequences, sequence, frame, once, frames.N, loops.N, \
            delay.N, movement.N",
        conflicts_with: None,
        read: |setup, text| text.parse().map(|edit| setup.edits.push(edit)),
        write: |setup| texts(&setup.edits),
    },
];

fn texts(values: impl IntoIterator<Item = impl Display>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

fn number<T: FromStr>(text: &str) -> Result<T> {
    parsed(text, "a whole number in its range")
}

fn parsed<T: FromStr>(text: &str, wanted: &str) -> Result<T> {
    text.parse().map_err(|_| invalid_value(text, wanted))
}

fn invalid_value(text: &str, wanted: &str) -> Error {
    Error::new(
        ErrorKind::Argument,
        format_args!("\"{text}\" is not {wanted}"),
    )
}
