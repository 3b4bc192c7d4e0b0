//! Pairs the items of two games.

use std::collections::{HashMap, HashSet};

use super::{Change, Difference, Subject, Value, compare};
use crate::asset::Asset;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::Item;
use crate::game::Game;

/// An item of either game.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ItemPair<'a> {
    pub item: &'a Item,
    /// It is [`Change::Changed`] if both have the item, though it may prove to be the same.
    pub change: Change,
    /// The new name that a tile set gives it.
    pub renaming: Option<Difference>,
}

/// Returns the items of `new` in their order, and then those that only `old` has. An overlay, such
/// as a tile set, is compared with only what it replaces of a whole game.
pub fn pair_items<'a>(old: &'a Game, new: &'a Game) -> Vec<ItemPair<'a>> {
    let olds: HashMap<_, _> = old.items().iter().map(|it| (it.name(), it)).collect();
    let news: HashSet<_> = new.items().iter().map(Item::name).collect();
    // Other labels are made of an item's own fields, or of its file's name.
    let has_own_labels = old.has_overlay() || new.has_overlay();
    let renaming = |old: &Item, new: &Item| {
        let [before, after] = [old, new].map(|it| Some(Value::Text(it.label().to_owned())));
        (has_own_labels && before != after)
            .then(|| Difference::in_field(Subject::the(Subject::ITEM), "label", before, after))
    };
    let pair = |item, change, renaming| ItemPair {
        item,
        change,
        renaming,
    };
    let is_whole_beside = |game: &Game, other: &Game| other.is_overlay() && !game.is_overlay();
    let (lists_added, lists_removed) = (!is_whole_beside(new, old), !is_whole_beside(old, new));
    let present = new
        .items()
        .iter()
        .filter_map(|item| match olds.get(item.name()) {
            Some(old) => Some(pair(item, Change::Changed, renaming(old, item))),
            None => lists_added.then(|| pair(item, Change::Added, None)),
        });
    let removed = (old.items().iter()).filter(|it| lists_removed && !news.contains(it.name()));
    present
        .chain(removed.map(|item| pair(item, Change::Removed, None)))
        .collect()
}

/// As [`compare`]. An item that loads on only one side differs in that.
///
/// # Errors
/// If it loads on neither side, or is past a limit, so that nothing is known of it.
pub fn compare_loaded(old: &Result<Asset>, new: &Result<Asset>) -> Result<Vec<Difference>> {
    match (old, new) {
        (Ok(old), Ok(new)) => compare(old, new),
        (Err(_), Err(error)) => Err(error.clone()),
        (Err(error), _) | (_, Err(error)) if error.kind() == ErrorKind::Limit => Err(error.clone()),
        _ => {
            let text = |error: &Error| Value::Text(error.to_string());
            let [old, new] = [old, new].map(|it| it.as_ref().err().map(text));
            Ok(vec![Difference::in_field(
                Subject::the(Subject::ITEM),
                "error",
                old,
                new,
            )])
        }
    }
}
