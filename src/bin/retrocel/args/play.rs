//! The flags of `retrocel play`.

use clap::Args;

use super::look::{Backend, Look};
use super::setup::Setup;
use super::source::Selection;

const EXAMPLES: &str = "\
Examples:
  retrocel
  retrocel game.nds --item enemy/0
  retrocel play ALFRED --item room/2 --set sprite.0.movement.0=0x001F";

/// Browse and watch a game in a window (the default)
#[derive(Args, Clone, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Play {
    #[command(flatten)]
    pub moment: super::Moment,

    /// Start paused
    #[arg(long)]
    pub paused: bool,

    /// The renderer of the window; `gpu` never falls back [default: the GPU if there is one]
    #[arg(long, value_enum)]
    pub backend: Option<Backend>,

    #[command(flatten)]
    pub selection: Selection,

    #[command(flatten)]
    pub setup: Setup,

    #[command(flatten)]
    pub look: Look,
}
