//! `retrocel inspect` shows what an item is made of.

mod fields;
mod summary;
mod text;

use clap::Args;
use retrocel::diff;

use crate::args::{Selection, Setup};
use crate::failure::Outcome;
use crate::terminal;
use crate::wording::as_flags;
use summary::Summary;

const EXAMPLES: &str = "\
Examples:
  retrocel inspect --item castlevania/knight
  retrocel inspect game.nds --item enemy/0 --json
  retrocel inspect p_zombi.dat --frame 2
  retrocel inspect record.bin --set z=3 --fields
  retrocel inspect p_zombi.dat --hydration";

/// Show an item's files, rate, animations and stored fields, or what hydration patched
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    /// Print JSON, which also has every step, frame and stored field
    #[arg(long)]
    json: bool,

    /// Show every field of every record, with its offset and bytes; --frame shows those of one
    /// frame
    #[arg(long)]
    fields: bool,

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
        let options = options.record_fields(true);
        let (game, item) = self.selection.open(&options)?;
        let asset = game.load_with(&item, &options)?;
        terminal::warn(asset.warnings());
        let mut player = self.setup.player(&asset)?;
        player.seek(self.tick);
        let records = diff::records_at(&player).unwrap_or_else(|error| {
            let cause = as_flags(&error.message());
            terminal::tell(format_args!("warning: no fields are shown: {cause}"));
            Vec::new()
        });
        let summary = Summary::new(&game, &item, &player, &records, self.hydration);
        let frame = self.setup.parsed()?.frame;
        let shown = fields::chosen(&records, self.fields, frame);
        terminal::print(|out| match self.json {
            true => terminal::json_line(out, &summary),
            false => text::write(out, &summary, &shown),
        })
    }
}
