//! `retrocel list` prints the items of a game.

use std::io::{self, Write};

use clap::Args;
use retrocel::frontend::{Note, grouped, moves};
use retrocel::{Game, Item, Options};
use serde_json::{Value, json};

use crate::args::{Matching, Source};
use crate::batch;
use crate::failure::Outcome;
use crate::terminal::{self, Output};
use crate::wording::as_flags;

const EXAMPLES: &str = "\
Examples:
  retrocel list
  retrocel list game.nds --match \"*zombie*\"
  retrocel list TOWN.MIF --moving
  retrocel list SC2K --json";

/// List the items, with their labels
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct List {
    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Only the items that have a changing animation or cycling colours; each is loaded to find out
    #[arg(long)]
    moving: bool,

    #[command(flatten)]
    matching: Matching,

    #[command(flatten)]
    source: Source,
}

impl List {
    pub fn run(self) -> Outcome {
        let options = self.source.options().art_is_optional(true);
        let game = self.source.open(&options)?;
        terminal::warn(&self.matching.warnings(&game)?);
        let mut items = self.matching.items(&game)?;
        if self.moving {
            items = moving_items(&game, items, &options);
        }
        terminal::print(|out| match self.json {
            true => terminal::json_line(out, &as_json(&game, &items)),
            false => write_table(out, &items),
        })
    }
}

/// Returns the items that move. An item that does not load is left out, with a warning.
fn moving_items<'a>(game: &Game, items: Vec<&'a Item>, options: &Options) -> Vec<&'a Item> {
    let findings = batch::for_each_item(game, &items, "Loading", |item, budget| {
        budget.load(item.name(), options).map(|asset| moves(&asset))
    });
    let (mut moving, mut failures) = (Vec::new(), Vec::new());
    for (item, finding) in items.into_iter().zip(findings) {
        match finding {
            Ok(moves) => moving.extend(moves.then_some(item)),
            Err(error) => failures.push(Note {
                item: Some(item.name()),
                message: as_flags(&error.message()),
            }),
        }
    }
    grouped(&failures).for_each(|line| terminal::tell(format_args!("warning: left out: {line}")));
    moving
}

fn as_json(game: &Game, items: &[&Item]) -> Value {
    let item = |item: &&Item| json!({ "name": item.name(), "label": item.label() });
    let items: Value = items.iter().map(item).collect();
    json!({ "game": game.title(), "edition": game.edition(), "items": items })
}

fn write_table(out: &mut Output, items: &[&Item]) -> io::Result<()> {
    let width = items
        .iter()
        .map(|item| item.name().len())
        .max()
        .unwrap_or(0);
    items.iter().try_for_each(|item| match item.label() {
        "" => writeln!(out, "{}", item.name()),
        label => writeln!(out, "{:width$}  {label}", item.name()),
    })
}
