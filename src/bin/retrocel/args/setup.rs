//! From flags to a player at tick 0.

use clap::{Args, ValueEnum, value_parser};
use retrocel::{Asset, MovementBits, Player, TickRate, frontend};

const PLAYBACK: &str = "Playback";
const ALFRED: &str = "Alfred Pelrock";

/// The flags that set up a player.
#[derive(Args, Clone, Debug, Default)]
pub struct Setup {
    /// The animation: its position in the list that `retrocel inspect` shows, from 0
    #[arg(long, value_name = "N", help_heading = PLAYBACK)]
    pub anim: Option<u32>,

    /// Show the Nth stored frame, still, in place of an animation
    #[arg(long, value_name = "N", help_heading = PLAYBACK)]
    pub frame: Option<u32>,

    /// Use the Nth set of colours
    #[arg(long, value_name = "N", help_heading = PLAYBACK)]
    pub variant: Option<u32>,

    /// Face the other way
    #[arg(long, help_heading = PLAYBACK)]
    pub mirror: bool,

    /// Ticks per second in place of the game's own, as in 60, 59.94 or 60000/1001
    #[arg(long, value_name = "HZ", help_heading = PLAYBACK)]
    pub rate: Option<TickRate>,

    /// The animation with this id, in place of --anim; a negative id mirrors it
    #[arg(
        long,
        value_name = "ID",
        conflicts_with = "anim",
        help_heading = "Disgaea PC"
    )]
    #[arg(allow_negative_numbers = true, value_parser = value_parser!(i32).range(-65535..=65535))]
    pub anim_id: Option<i32>,

    /// Edit a sprite before tick 0, as in movement.0=0x001F, or in a room sprite.3.z=1;
    /// repeatable. Fields: x, y, z, sequences, sequence, frame, once, frames.N, loops.N, delay.N,
    /// movement.N
    #[arg(long, value_name = "FIELD=VALUE", value_parser = assignment, help_heading = ALFRED)]
    pub set: Vec<String>,

    /// How movement words are read
    #[arg(long, value_name = "READING", value_enum, default_value_t, help_heading = ALFRED)]
    pub movement_bits: Reading,
}

impl Setup {
    pub fn parsed(&self) -> retrocel::Result<frontend::Setup> {
        let edits = self.set.iter().map(|edit| edit.parse());
        Ok(frontend::Setup {
            anim: self.anim.map(Into::into),
            anim_id: self.anim_id,
            frame: self.frame.map(Into::into),
            variant: self.variant.map(Into::into),
            mirror: self.mirror,
            rate: self.rate,
            edits: edits.collect::<Result<_, _>>()?,
            movement_bits: self.movement_bits.into(),
        })
    }

    /// A player of `asset` at tick 0.
    pub fn player(&self, asset: &Asset) -> retrocel::Result<Player> {
        self.parsed()?.player(asset)
    }
}

/// Checks only the form. Whether the sprite has the field, and the value fits it, comes later.
fn assignment(text: &str) -> Result<String, &'static str> {
    let is_number = |value: &str| {
        let digits = value
            .strip_prefix('-')
            .unwrap_or(value)
            .to_ascii_lowercase();
        let (radix, digits) = digits
            .strip_prefix("0x")
            .map_or((10, &*digits), |hex| (16, hex));
        !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))
    };
    match text.split_once('=') {
        Some((field, value)) if !field.is_empty() && is_number(value.trim()) => Ok(text.to_owned()),
        _ => Err("write it as in movement.0=0x001F, x=-20 or sprite.3.z=1"),
    }
}

/// The values of `--movement-bits`.
#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reading {
    #[default]
    Game,
    Documented,
}

impl From<Reading> for MovementBits {
    fn from(reading: Reading) -> Self {
        match reading {
            Reading::Game => Self::Game,
            Reading::Documented => Self::Documented,
        }
    }
}
