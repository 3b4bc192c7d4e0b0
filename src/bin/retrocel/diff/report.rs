//! The report that `diff` prints, as text or as JSON.

use std::io::{self, Write};

use retrocel::Item;
use retrocel::diff::{Change, Difference};
use retrocel::frontend::Note;
use serde_json::{Value, json};

use crate::records;
use crate::terminal::{Output, counted};

/// The text report shows at most this many differences for each item. The JSON has them all.
const MAX_LINES: usize = 40;

pub struct Entry<'a> {
    pub item: &'a Item,
    pub change: Change,
    pub differences: Vec<Difference>,
}

#[derive(Default)]
pub struct Report<'a> {
    pub items: Vec<Entry<'a>>,
    pub same: usize,
    pub uncompared: Vec<Note<'a>>,
}

impl Report<'_> {
    pub fn as_json(&self) -> Value {
        let entry = |entry: &Entry<'_>| {
            json!({
                "name": entry.item.name(),
                "change": entry.change.name(),
                "label": entry.item.label(),
                "differences": Value::from_iter(entry.differences.iter().map(as_json)),
            })
        };
        json!({
            "items": Value::from_iter(self.items.iter().map(entry)),
            "same": self.same,
            "uncompared": self.uncompared,
        })
    }

    pub fn write(&self, out: &mut Output) -> io::Result<()> {
        for entry in &self.items {
            let label = match entry.item.label() {
                "" => String::new(),
                label => format!(" ({label})"),
            };
            writeln!(out, "{}{label}: {}", entry.item.name(), entry.change.name())?;
            for difference in entry.differences.iter().take(MAX_LINES) {
                writeln!(out, "  {difference}")?;
            }
            if let more @ 1.. = entry.differences.len().saturating_sub(MAX_LINES) {
                writeln!(out, "  and {more} more, which --json lists")?;
            }
        }
        let count = |change| self.items.iter().filter(|it| it.change == change).count();
        let total = self.items.len() + self.same + self.uncompared.len();
        let uncompared = match self.uncompared.len() {
            0 => String::new(),
            count => format!(", {count} not compared"),
        };
        writeln!(
            out,
            "{}{}: {} changed, {} added, {} removed, {} the same{uncompared}",
            if self.items.is_empty() { "" } else { "\n" },
            counted(total, "item"),
            count(Change::Changed),
            count(Change::Added),
            count(Change::Removed),
            self.same,
        )
    }
}

fn as_json(difference: &Difference) -> Value {
    let mut object = records::subject_json(difference.subject);
    let keys = [
        ("change", json!(difference.change.name())),
        ("field", json!(difference.field)),
        ("old", json!(difference.old.as_ref().map(records::value))),
        ("new", json!(difference.new.as_ref().map(records::value))),
        ("pixels", json!(difference.pixels)),
    ];
    object.extend(keys.map(|(key, value)| (key.to_owned(), value)));
    object.into()
}
