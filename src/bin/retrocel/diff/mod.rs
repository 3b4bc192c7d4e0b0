//! `retrocel diff` reports what has changed between two files or two games.

mod report;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::Args;
use retrocel::diff::{self, Change, ItemPair};
use retrocel::export::{self, BeforeAfter, Saver};
use retrocel::frontend::{Note, WorkBudget, grouped};
use retrocel::{Game, Item, Options};

use crate::args::{Matching, Source};
use crate::failure::{Failure, Outcome};
use crate::wording::as_flags;
use crate::{batch, streams, terminal};
use report::{Entry, Report};

const EXAMPLES: &str = "\
The exit status is 0 whether or not anything has changed. --replace applies to NEW alone, and the
other flags to both.

Examples:
  retrocel diff game.nds modded.nds
  retrocel diff game.nds --replace so/p_zombi.dat=mine.dat -o zombie.png
  retrocel diff SC2K TOWN.MIF --json";

/// Compare two files or two games by what they hold
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("path", |path| path.value_name("OLD").index(1)))]
pub struct Diff {
    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Draw before and after into this PNG file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    matching: Matching,

    #[command(flatten)]
    source: Source,

    /// The newer file or game, of the same kind as OLD [default: OLD with its --replace files and
    /// --gfx tile sets]
    #[arg(value_name = "NEW", index = 2)]
    new: Option<PathBuf>,
}

impl Diff {
    pub fn run(self) -> Outcome {
        self.check_usage()?;
        let options = self
            .source
            .options()
            .art_is_optional(true)
            .record_fields(true);
        let games = self.open(&options)?;
        let [old, new] = &games;
        let (known, mut fresh) = (old.warnings(), new.warnings());
        fresh.retain(|it| !known.contains(it));
        terminal::warn(known.iter().chain(&fresh));

        let chosen = self.matching.among(&[new, old])?;
        let mut pairs = diff::pair_items(old, new);
        pairs.retain(|pair| chosen.contains(pair.item.name()));
        let report = compare(&games, &pairs, &options);
        grouped(&report.uncompared)
            .for_each(|line| terminal::tell(format_args!("warning: not compared: {line}")));
        if let Some(path) = &self.output {
            let png = draw(&games, &report.items, &options)?;
            streams::output(&self.saver(Some(&games)), path, &png)?;
            if streams::is_standard_output(path) {
                return Ok(());
            }
        }
        terminal::print(|out| match self.json {
            true => terminal::json_line(out, &report.as_json()),
            false => report.write(out),
        })
    }

    fn check_usage(&self) -> Outcome {
        let is_piped = |path: &Option<PathBuf>| path.as_deref().is_some_and(streams::is_piped);
        if is_piped(&self.source.path) && is_piped(&self.new) {
            return Err(Failure::usage(
                "only one of OLD and NEW can be a pipe; save the other as a file",
            ));
        }
        let has_art = self.source.options().files("gfx").next().is_some();
        if self.new.is_none() && self.source.replacing.is_empty() && !has_art {
            return Err(Failure::usage(NOTHING_TO_COMPARE));
        }
        let Some(path) = &self.output else {
            return Ok(());
        };
        if self.json && streams::is_standard_output(path) {
            return Err(Failure::usage(
                "--json and -o - would both write to standard output",
            ));
        }
        streams::check_output(&self.saver(None), path)?;
        export::check_png_name(path).map_err(Failure::from_usage_error)
    }

    fn open(&self, options: &Options) -> Outcome<[Game; 2]> {
        let Some(path) = &self.new else {
            let new = self.source.open(options)?;
            return match new.has_mod() {
                true => Ok([new.open_original()?, new]),
                false => Err(Failure::job(NOTHING_TO_COMPARE)),
            };
        };
        let old = self.source.open(&self.source.flags.0)?;
        Ok([
            old,
            Game::open_with(streams::input(path)?, options.clone())?,
        ])
    }

    fn saver(&self, games: Option<&[Game; 2]>) -> Saver {
        let read = games.into_iter().flatten().flat_map(Game::files_read);
        let saver = read.fold(self.source.saver(None), Saver::protect);
        match self.new.as_deref() {
            Some(path) if streams::is_piped(path) => saver.protect_standard_input(),
            path => path
                .map(Path::to_owned)
                .into_iter()
                .fold(saver, Saver::protect),
        }
    }
}

const NOTHING_TO_COMPARE: &str = "there is nothing to compare; give OLD and NEW, or a game with --replace or with a tile set as --gfx";

fn compare<'a>([old, new]: &[Game; 2], pairs: &[ItemPair<'a>], options: &Options) -> Report<'a> {
    let shared = pairs.iter().filter(|pair| pair.change == Change::Changed);
    let shared = Vec::from_iter(shared.map(|pair| pair.item));
    let old_budget = WorkBudget::new(old, streams::piped_bytes());
    let with_art = options.clone().art_is_optional(false);
    let outcomes = batch::for_each_item(new, &shared, "Comparing", |item: &Item, budget| {
        let load = |options| [&old_budget, budget].map(|it| it.load(item.name(), options));
        // If only one side lacks its art, that is reported as a failure to load that side, not as a
        // change of its pixels.
        let [old, new] = match load(&with_art) {
            [Err(_), Err(_)] => load(options),
            assets => assets,
        };
        (item.name(), diff::compare_loaded(&old, &new))
    });
    let mut outcomes = HashMap::<_, _>::from_iter(outcomes);
    let mut report = Report::default();
    for pair in pairs {
        let (name, change) = (pair.item.name(), pair.change);
        let mut differences = Vec::from_iter(pair.renaming.clone());
        match outcomes.remove(name) {
            Some(Ok(found)) => differences.extend(found),
            Some(Err(error)) => {
                let (item, message) = (Some(name), as_flags(&error.message()));
                report.uncompared.push(Note { item, message });
                continue;
            }
            None => {}
        }
        match change == Change::Changed && differences.is_empty() {
            true => report.same += 1,
            false => report.items.push(Entry {
                item: pair.item,
                change,
                differences,
            }),
        }
    }
    report
}

fn draw(games: &[Game; 2], entries: &[Entry<'_>], options: &Options) -> Outcome<Vec<u8>> {
    if (entries.iter()).any(|entry| games[1].lacks_art(entry.item.name(), options)) {
        terminal::tell("warning: the sprite has no art, so its parts are plain blocks; give --gfx");
    }
    let mut picture = BeforeAfter::default();
    for entry in entries {
        let name = entry.item.name();
        let load = || {
            games
                .each_ref()
                .map(|game| game.load_with(name, options).ok())
        };
        picture.add(name, &entry.differences, load)?;
    }
    Ok(picture.encode()?)
}
