//! `retrocel extract` copies out the files that an item is read from.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use retrocel::export::Encoded;

use crate::args::Selection;
use crate::failure::{Failure, Outcome};
use crate::{interrupt, streams, terminal};

const EXAMPLES: &str = "\
It never replaces a copy that you have edited.

Examples:
  retrocel extract game.nds --item enemy/0 -o mine
  retrocel game.nds --item enemy/0 --replace p_zombi.dat=mine/p_zombi.dat";

/// Copy an item's files out of a ROM, a container or an archive, to edit them for --replace
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Extract {
    /// The folder to write into, which is made if it is not there
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    #[command(flatten)]
    selection: Selection,
}

impl Extract {
    pub fn run(self) -> Outcome {
        if streams::is_standard_output(&self.output) {
            return Err(Failure::usage("-o must name a folder for the files"));
        }
        let source = &self.selection.source;
        let (game, item) = (self.selection).open(&source.options().art_is_optional(true))?;
        let (mut files, mut lines) = (Vec::new(), Vec::new());
        for (origin, bytes) in game.extract(&item)? {
            let name = origin.rsplit(['/', '\\', ':']).next().unwrap_or_default();
            let path = self.output.join(name);
            lines.push(format!("{} from {origin}", path.display()));
            files.push((path, bytes));
        }
        let (saver, files) = (
            source.saver(Some(&game)),
            Encoded::of_folder(self.output, files),
        );
        interrupt::defer_until_exit(|| saver.save_export(&files))?;
        terminal::print(|out| lines.iter().try_for_each(|line| writeln!(out, "{line}")))
    }
}
