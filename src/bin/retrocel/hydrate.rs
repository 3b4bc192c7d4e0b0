//! `retrocel hydrate` writes an item's bytes as the game holds them in memory.

use std::path::PathBuf;

use clap::Args;
use retrocel::Address;

use crate::args::Selection;
use crate::failure::Outcome;
use crate::{streams, terminal};

const EXAMPLES: &str = "\
Examples:
  retrocel hydrate p_zombi.dat --load-address 0x02200000 -o zombie.bin
  retrocel hydrate ALFRED.1 --item room/2 --load-address 0x00400000 -o room.bin";

/// Write an item's bytes as the game holds them once its pointers are patched
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Hydrate {
    /// Where a Castlevania sprite file is loaded, or where an Alfred Pelrock room's pixels are, in
    /// hexadecimal
    #[arg(long, value_name = "ADDR")]
    load_address: Address,

    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    selection: Selection,
}

impl Hydrate {
    pub fn run(self) -> Outcome {
        let source = &self.selection.source;
        streams::check_output(&source.saver(None), &self.output)?;
        let (game, item) = self
            .selection
            .open(&source.options().art_is_optional(true))?;
        let (bytes, warnings) = game.hydrate_with_warnings(&item, self.load_address)?;
        terminal::warn(&warnings);
        streams::output(&source.saver(Some(&game)), &self.output, &bytes)
    }
}
