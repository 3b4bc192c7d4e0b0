//! `retrocel play`: the window.

use clap::Args;

use crate::args::{Look, Selection, Setup};
use crate::failure::{Failure, Outcome};

const EXAMPLES: &str = "\
Examples:
  retrocel
  retrocel game.nds --item enemy/0
  retrocel play ALFRED --item room/2 --set sprite.0.movement.0=0x001F";

/// Browse and watch a game in a window (the default)
#[derive(Args, Clone, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Play {
    /// Start this many ticks in
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub tick: u64,

    #[command(flatten)]
    pub selection: Selection,

    #[command(flatten)]
    pub setup: Setup,

    #[command(flatten)]
    pub look: Look,
}

impl Play {
    pub fn run(self) -> Outcome {
        Err(Failure::job(
            "this build has no window; build it with the `viewer` feature, or see \
             `retrocel --help` for the other commands",
        ))
    }
}
