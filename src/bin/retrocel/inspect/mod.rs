//! `retrocel inspect`: what an item is made of.

mod summary;
mod text;

use clap::Args;

use crate::args::{Selection, Setup};
use crate::failure::Outcome;
use crate::terminal;
use summary::Summary;

const EXAMPLES: &str = "\
Examples:
  retrocel inspect --item castlevania/knight
  retrocel inspect game.nds --item enemy/0 --json
  retrocel inspect p_zombi.dat --hydration";

/// Show an item's rate, animations, frames and bounds, or what hydration patched
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    /// Print JSON, which also has every step and frame
    #[arg(long)]
    json: bool,

    /// Show each patch: the field, its offset, the stored value and the target
    #[arg(long)]
    hydration: bool,

    /// Give the bounds and the sprites' fields after this many ticks
    #[arg(long, value_name = "N", default_value_t = 0)]
    tick: u64,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    setup: Setup,
}

impl Inspect {
    pub fn run(self) -> Outcome {
        let options = self.selection.source.options();
        let options = options.art_is_optional(true).record_patches(self.hydration);
        let (game, item) = self.selection.open(&options)?;
        let asset = game.load_with(&item, &options)?;
        terminal::warn(asset.warnings());
        let mut player = self.setup.player(&asset)?;
        player.seek(self.tick);
        let summary = Summary::new(&game, &item, &player, self.hydration);
        terminal::print(|out| match self.json {
            true => terminal::json_line(out, &summary),
            false => text::write(out, &summary),
        })
    }
}
