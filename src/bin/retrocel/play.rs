//! `retrocel play`: the window.

use clap::Args;

use crate::args::{Backend, Look, Selection, Setup};
use crate::failure::Outcome;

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

    /// Start paused
    #[arg(long)]
    pub paused: bool,

    /// What draws the window; `gpu` never falls back [default: the GPU if there is one]
    #[arg(long, value_enum)]
    pub backend: Option<Backend>,

    #[command(flatten)]
    pub selection: Selection,

    #[command(flatten)]
    pub setup: Setup,

    #[command(flatten)]
    pub look: Look,
}

impl Play {
    #[cfg(feature = "viewer")]
    pub fn run(self) -> Outcome {
        crate::viewer::run(&self)
    }

    #[cfg(not(feature = "viewer"))]
    pub fn run(self) -> Outcome {
        Err(crate::failure::Failure::job(
            "this build has no window; build it with the `viewer` feature, or see \
             `retrocel --help` for the other commands",
        ))
    }
}
