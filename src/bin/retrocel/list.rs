//! `retrocel list`: the items of a game.

use std::io::{self, Write};

use clap::Args;
use retrocel::{Game, Item};
use serde_json::{Value, json};

use crate::args::{Matching, Source};
use crate::failure::Outcome;
use crate::terminal::{self, Results};

const EXAMPLES: &str = "\
Examples:
  retrocel list
  retrocel list game.nds --match \"*zombie*\"
  retrocel list SC2K --json";

/// List the items, with their labels
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct List {
    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    matching: Matching,

    #[command(flatten)]
    source: Source,
}

impl List {
    pub fn run(self) -> Outcome {
        let game = self
            .source
            .open(&self.source.options().art_is_optional(true))?;
        terminal::warn(game.warnings().iter().chain(game.skipped()));
        let items = self.matching.items(&game)?;
        terminal::print(|out| match self.json {
            true => terminal::json_line(out, &as_json(&game, &items)),
            false => write_table(out, &items),
        })
    }
}

fn as_json(game: &Game, items: &[&Item]) -> Value {
    let item = |item: &&Item| json!({ "name": item.name(), "label": item.label() });
    let items: Value = items.iter().map(item).collect();
    json!({ "game": game.title(), "edition": game.edition(), "items": items })
}

fn write_table(out: &mut Results, items: &[&Item]) -> io::Result<()> {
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
