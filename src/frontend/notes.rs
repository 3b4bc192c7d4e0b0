//! Groups the messages about many items, since many of those may be the same.

use std::collections::HashMap;

use serde::Serialize;

/// How many of the items that share a message are named.
const NAMES_SHOWN: usize = 6;

/// A message about one item, or about the game as a whole.
#[derive(Serialize)]
pub struct Note<'a> {
    /// The item's name, or `None` for the game as a whole.
    pub item: Option<&'a str>,
    pub message: String,
}

/// Returns one line for each distinct message, starting with the names of the items that it is
/// about.
pub fn grouped(notes: &[Note<'_>]) -> impl Iterator<Item = String> {
    let mut items_by_message: HashMap<&str, Vec<&str>> = HashMap::new();
    for note in notes {
        items_by_message
            .entry(&note.message)
            .or_default()
            .extend(note.item);
    }
    notes.iter().filter_map(move |Note { message, .. }| {
        let items = items_by_message.remove(message.as_str())?;
        Some(match items.split_at(items.len().min(NAMES_SHOWN)) {
            ([], _) => message.clone(),
            (shown, []) => format!("{}: {message}", shown.join(", ")),
            (shown, rest) => format!("{} and {} more: {message}", shown.join(", "), rest.len()),
        })
    })
}
