//! `retrocel flags` explains or builds an Alfred Pelrock movement word.

use std::io::{self, Write};

use clap::{ArgGroup, Args, ValueEnum, value_parser};
use retrocel::glam::IVec3;
use retrocel::{MovementBits, MovementWord};
use serde_json::json;

use crate::failure::Outcome;
use crate::terminal::{self, Output};

const EXAMPLES: &str = "\
There are two readings of a word. In the game, bit 4 enables X and bit 3 is its direction; the
community's document has those two the other way round.

Examples:
  retrocel flags 0x8013                       What does this word do?
  retrocel flags --x -3 --z 1                 Which word does this?
  retrocel flags 0x8013 --y 2                 Change one axis of a word
  retrocel flags 0x000B --movement-bits documented";

/// Explain or build an Alfred Pelrock movement word
#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(group = ArgGroup::new("subject").args(["word", "x", "y", "z"]).required(true).multiple(true))]
pub struct Flags {
    /// The word, in decimal or 0x hexadecimal
    word: Option<MovementWord>,

    /// Pixels to the right on each tick, from -7 to 7
    #[arg(long, value_name = "N", value_parser = value_parser!(i32).range(-7..=7))]
    x: Option<i32>,

    /// Pixels down on each tick, from -7 to 7
    #[arg(long, value_name = "N", value_parser = value_parser!(i32).range(-7..=7))]
    y: Option<i32>,

    /// Depth away from the viewer on each tick, from -7 to 7
    #[arg(long, value_name = "N", value_parser = value_parser!(i32).range(-7..=7))]
    z: Option<i32>,

    /// How the word is read
    #[arg(long, value_name = "READING", value_enum, default_value_t)]
    movement_bits: Reading,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Flags {
    pub fn run(self) -> Outcome {
        let (bits, given) = (self.movement_bits.into(), self.word.unwrap_or_default());
        let old = given.velocity(bits);
        let [x, y, z] = [
            self.x.unwrap_or(old.x),
            self.y.unwrap_or(old.y),
            self.z.unwrap_or(old.z),
        ];
        let word = given.with_velocity(IVec3::new(x, y, z), bits)?;
        let difference = difference(word, self.movement_bits);
        if self.json {
            difference.iter().for_each(terminal::tell);
            let line = json!({ "word": word.0, "x": x, "y": y, "z": z });
            return terminal::print(|out| terminal::json_line(out, &line));
        }
        terminal::print(|out| {
            explain(out, word, bits)?;
            difference
                .iter()
                .try_for_each(|note| writeln!(out, "\n{note}"))
        })
    }
}

fn explain(out: &mut Output, word: MovementWord, bits: MovementBits) -> io::Result<()> {
    writeln!(out, "{word} ({}), on each tick:", word.0)?;
    let axes = [
        ("x", "left", "right"),
        ("y", "up", "down"),
        ("z", "nearer", "farther"),
    ];
    for ((axis, less, more), amount) in axes.into_iter().zip(word.velocity(bits).to_array()) {
        match amount {
            0 => writeln!(out, "  {axis}  0")?,
            _ => writeln!(
                out,
                "  {axis} {amount:+}  {}",
                if amount < 0 { less } else { more }
            )?,
        }
    }
    writeln!(
        out,
        "\nBits that are set:{}",
        if word.0 == 0 { " none" } else { "" }
    )?;
    let names = MovementWord::bit_names(bits).into_iter().enumerate();
    names
        .filter(|(bit, _)| word.0 >> bit & 1 == 1)
        .try_for_each(|(bit, name)| writeln!(out, "  {bit:2}  {name}"))
}

/// Returns a note on how the other reading interprets `word`, if the two readings differ.
fn difference(word: MovementWord, reading: Reading) -> Option<String> {
    let (other, name) = match reading {
        Reading::Game => (Reading::Documented, "documented"),
        Reading::Documented => (Reading::Game, "game"),
    };
    let [here, there] = [reading, other].map(|reading| word.velocity(reading.into()).x);
    (here != there).then(|| {
        format!(
            "The two readings differ, as they exchange bits 3 and 4: with --movement-bits {name}, \
             x is {there}."
        )
    })
}

/// The values of `--movement-bits`.
#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Reading {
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
