//! From flags to a player at tick 0.

use clap::{Args, ValueEnum, value_parser};
use retrocel::{AnimationIndex, Asset, MovementBits, Player, TickRate};

use crate::failure::{Failure, Outcome};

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
    /// A player of `asset` at tick 0.
    pub fn player(&self, asset: &Asset) -> Outcome<Player> {
        let mut player = Player::new(asset);
        player.set_movement_bits(self.movement_bits.into());
        player.set_rate(self.rate.unwrap_or(asset.rate()));
        player.set_mirrored(self.mirror != self.anim_id.is_some_and(i32::is_negative));
        player.set_variant(self.variant.unwrap_or(0))?;
        // Choosing a sequence resets fields, so the edits come after it.
        if let Some(animation) = self.animation(asset)? {
            player.play(animation)?;
        }
        for edit in &self.set {
            player.edit(edit.parse()?)?;
        }
        if let Some(frame) = self.frame {
            player.show_frame(frame)?;
        }
        Ok(player)
    }

    /// Whether an animation or a frame was asked for.
    pub fn chooses_what_plays(&self) -> bool {
        self.anim.is_some() || self.anim_id.is_some() || self.frame.is_some()
    }

    /// The animation that was asked for, if one was.
    pub fn animation(&self, asset: &Asset) -> Outcome<Option<AnimationIndex>> {
        let Some(id) = self.anim_id.map(i32::unsigned_abs) else {
            return Ok(self.anim.map(AnimationIndex));
        };
        let found = u16::try_from(id)
            .ok()
            .and_then(|id| asset.animation_with_id(id));
        found.map(Some).ok_or_else(|| {
            Failure::job(format_args!(
                "there is no animation with id {id}; `retrocel inspect` shows this item's ids"
            ))
        })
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
