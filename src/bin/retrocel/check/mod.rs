//! `retrocel check`: every item loaded, played and drawn.

mod exercise;
mod report;

use clap::Args;
use rayon::prelude::*;
use retrocel::{Game, Options};

use crate::args::Source;
use crate::failure::{Failure, Outcome};
use crate::terminal;
use crate::wording::as_flags;
use report::{Findings, Report};

const EXAMPLES: &str = "\
The report holds no game data, so it can go into a bug report. The exit status is 1 if an item
failed.

Examples:
  retrocel check game.nds
  retrocel check \"Disgaea PC\" --json > report.json";

/// Load, play and draw every item, and report what failed or was guessed
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    source: Source,
}

impl Check {
    pub fn run(self) -> Outcome {
        let options = self.source.options();
        let game = self.source.open(&options)?;
        let bar = terminal::progress("Checking", game.items().len());
        let findings = game
            .items()
            .par_iter()
            .map(|item| examine(&game, item.name(), &options));
        let report = Report::new(&game, findings.inspect(|_| bar.inc(1)).collect());
        drop(bar);
        let printed = terminal::print(|out| match self.json {
            true => terminal::json_line(out, &report),
            false => report.write(out),
        });
        match report.failed {
            0 => printed,
            failed => Err(Failure::job(format_args!(
                "{} failed",
                terminal::counted(failed, "item")
            ))),
        }
    }
}

fn examine<'a>(game: &Game, item: &'a str, options: &Options) -> Findings<'a> {
    match game.load_with(item, options) {
        Ok(asset) => Findings {
            item,
            warnings: asset.warnings().to_vec(),
            outcome: exercise::run(&asset),
        },
        Err(error) => Findings {
            item,
            warnings: Vec::new(),
            outcome: Err(as_flags(&error.message())),
        },
    }
}
