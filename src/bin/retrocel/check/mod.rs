//! `retrocel check` loads, plays and draws every item.

mod exercise;
mod report;

use clap::Args;
use retrocel::frontend::WorkBudget;
use retrocel::{Game, Options};

use crate::args::{Matching, Source};
use crate::failure::{Failure, Outcome};
use crate::wording::as_flags;
use crate::{batch, terminal};
use report::{Findings, Report};

const EXAMPLES: &str = "\
The report holds no game data, so it can go into a bug report. The exit status is 1 if an item
failed. A loose Castlevania sprite without --gfx is checked for its structure alone.

Examples:
  retrocel check game.nds
  retrocel check mine.dat --strict
  retrocel check \"Disgaea PC\" --json > report.json";

/// Load, play and draw every item, and report what failed, was guessed, or would be misread
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Also fail on whatever the game would misread, and on whatever was skipped
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    matching: Matching,

    #[command(flatten)]
    source: Source,
}

impl Check {
    pub fn run(self) -> Outcome {
        let options = self.source.options();
        let game = self.source.open(&options)?;
        // An item that a mod has removed from the list is tried too, so that the report says why it
        // fails.
        let games = Vec::from_iter(std::iter::once(&game).chain(game.original()));
        let mut chosen = self.matching.among(&games)?;
        let items = games.iter().flat_map(|game| game.items());
        let items = Vec::from_iter(items.filter(|item| chosen.remove(item.name())));
        let findings = batch::for_each_item(&game, &items, "Checking", |item, budget| {
            examine(&game, item.name(), &options, budget)
        });
        let warnings = self.matching.warnings(&game)?;
        let report = Report::new(&game, &warnings, findings, self.strict);
        let printed = terminal::print(|out| match self.json {
            true => terminal::json_line(out, &report),
            false => report.write(out),
        });
        match report.failed {
            0 if report.has_failures() => Err(Failure::job("the game as a whole failed")),
            0 => printed,
            failed => Err(Failure::job(format_args!(
                "{} failed",
                terminal::counted(failed, "item")
            ))),
        }
    }
}

fn examine<'a>(
    game: &Game,
    item: &'a str,
    options: &Options,
    budget: &WorkBudget<'_>,
) -> Findings<'a> {
    let lacks_art = game.lacks_art(item, options);
    match budget.load(item, &options.clone().art_is_optional(lacks_art)) {
        Ok(asset) => Findings {
            item,
            lacks_art,
            warnings: asset.warnings().to_vec(),
            outcome: exercise::run(&asset, budget),
        },
        Err(error) => Findings {
            item,
            lacks_art,
            warnings: Vec::new(),
            outcome: Err(as_flags(&error.message())),
        },
    }
}
