//! Runs one job for each item of a game, in parallel.

use rayon::prelude::*;
use retrocel::frontend::WorkBudget;
use retrocel::{Game, Item};

use crate::{streams, terminal};

/// Runs `job` on all cores under a progress bar, and returns the results in the items' order.
pub fn for_each_item<'a, T: Send>(
    game: &Game,
    items: &[&'a Item],
    doing: &'static str,
    job: impl Fn(&'a Item, &WorkBudget<'_>) -> T + Sync,
) -> Vec<T> {
    let budget = WorkBudget::new(game, streams::piped_bytes());
    let bar = terminal::progress(doing, items.len());
    // Items are started in order, so that an exhausted budget leaves out the last ones.
    let items = items.iter().enumerate().par_bridge();
    let done = items.map(|(position, item)| (position, job(item, &budget)));
    let mut results: Vec<_> = done.inspect(|_| bar.inc(1)).collect();
    results.sort_unstable_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, result)| result).collect()
}
