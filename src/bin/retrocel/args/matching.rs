//! The `--match` flag, which selects some of a game's items.

use std::collections::HashSet;

use clap::Args;
use retrocel::{ErrorKind, Game, Item, Warning};

use crate::failure::{Failure, Outcome};
use crate::terminal;
use crate::wording::as_flags;

#[derive(Args)]
pub struct Matching {
    /// Only the items whose whole name or label fits this pattern in any letter case, as in
    /// "enemy/*" or "*zombie*". Repeat it to select more
    #[arg(long = "match", value_name = "GLOB", id = "match")]
    patterns: Vec<String>,
}

impl Matching {
    /// Returns the chosen items in the game's order.
    pub fn items<'a>(&self, game: &'a Game) -> Outcome<Vec<&'a Item>> {
        let chosen = self.among(&[game])?;
        let is_chosen = |item: &&Item| chosen.contains(item.name());
        Ok(game.items().iter().filter(is_chosen).collect())
    }

    /// Returns the warnings about the game as a whole, and about the matching items that the game
    /// skipped.
    pub fn warnings(&self, game: &Game) -> Outcome<Vec<Warning>> {
        let mut skipped =
            Vec::from_iter(game.skipped().iter().filter(|_| self.patterns.is_empty()));
        for pattern in &self.patterns {
            let mut more = game
                .skipped_matching(pattern)
                .map_err(Failure::from_usage_error)?;
            more.retain(|it| !skipped.contains(it));
            skipped.append(&mut more);
        }
        let skipped = skipped.into_iter().cloned();
        Ok(game.warnings().into_iter().chain(skipped).collect())
    }

    /// Returns the names of the matching items in all of `games`. A pattern that matches nothing
    /// gives a warning, or an error if no other pattern matches anything either.
    pub fn among<'a>(&self, games: &[&'a Game]) -> Outcome<HashSet<&'a str>> {
        if self.patterns.is_empty() {
            let items = games.iter().flat_map(|game| game.items());
            return Ok(items.map(Item::name).collect());
        }
        let (mut chosen, mut misses) = (HashSet::new(), Vec::new());
        for pattern in &self.patterns {
            let mut errors = Vec::new();
            for game in games {
                match game.items_matching(pattern) {
                    Ok(items) => chosen.extend(items.into_iter().map(Item::name)),
                    Err(error) if error.kind() == ErrorKind::NotFound => errors.push(error),
                    Err(error) => return Err(Failure::from_usage_error(error)),
                }
            }
            if errors.len() == games.len() {
                misses.extend(errors.into_iter().next());
            }
        }
        let last = misses.pop_if(|_| chosen.is_empty());
        for miss in misses {
            terminal::tell(format_args!("warning: {}", as_flags(&miss.message())));
        }
        last.map_or(Ok(chosen), |miss| Err(miss.into()))
    }
}
