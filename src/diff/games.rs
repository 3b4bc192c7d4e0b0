//! Pairs the items of two games.

use std::collections::{HashMap, HashSet};

use super::{Change, Difference, Subject, Value, compare};
use crate::asset::Asset;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::Item;
use crate::game::Game;

/// An item that is in one or both of two games.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ItemPair<'a> {
    pub item: &'a Item,
    /// [`Change::Changed`] if both games have the item, even though the two may prove to be equal.
    pub change: Change,
    /// The change of the item's label, if a tile set has renamed it.
    pub renaming: Option<Difference>,
}

/// Returns the items of `new` in their order, followed by those that only `old` has. When an
/// overlay, such as a tile set, is compared with a whole game, only the items that it replaces are
/// listed.
pub fn pair_items<'a>(old: &'a Game, new: &'a Game) -> Vec<ItemPair<'a>> {
    let olds: HashMap<_, _> = old.items().iter().map(|it| (it.name(), it)).collect();
    let news: HashSet<_> = new.items().iter().map(Item::name).collect();
    // Without an overlay, a label is derived from the item's own fields or from its file's name.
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

/// Compares the results of loading an item from two games, as [`compare`] does. If the item loads
/// on only one side, the error is reported as the difference.
///
/// # Errors
/// Fails if the item loads on neither side or exceeds a limit, since nothing is then known about
/// it.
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
