//! `--match`: some of a game's items.

use std::collections::HashSet;

use clap::Args;
use retrocel::{ErrorKind, Game, Item};

use crate::failure::{Failure, Outcome};
use crate::terminal;
use crate::wording::as_flags;

#[derive(Args)]
pub struct Matching {
    /// Only the items whose whole name or label fits this pattern in any letter case, as in
    /// "enemy/*" or "*zombie*". Give it again to take in more
    #[arg(long = "match", value_name = "GLOB", id = "match")]
    patterns: Vec<String>,
}

impl Matching {
    /// Returns the chosen items in the game's order. A pattern that fits none is an error if all
    /// do, and else a warning.
    pub fn items<'a>(&self, game: &'a Game) -> Outcome<Vec<&'a Item>> {
        let (mut chosen, mut misses) = (HashSet::new(), Vec::new());
        for pattern in &self.patterns {
            match game.items_matching(pattern) {
                Ok(items) => chosen.extend(items.into_iter().map(Item::name)),
                Err(error) if error.kind() == ErrorKind::NotFound => misses.push(error),
                Err(error) => return Err(Failure::of_call(error)),
            }
        }
        let last = misses.pop_if(|_| chosen.is_empty());
        for miss in misses {
            terminal::tell(format_args!("warning: {}", as_flags(&miss.message())));
        }
        let is_chosen = |item: &&Item| self.patterns.is_empty() || chosen.contains(item.name());
        match last {
            Some(miss) => Err(miss.into()),
            None => Ok(game.items().iter().filter(is_chosen).collect()),
        }
    }
}
