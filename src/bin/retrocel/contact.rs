//! `retrocel export --all --format contact` draws every item on one contact sheet.

use std::path::Path;

use retrocel::Item;
use retrocel::export::{ContactEntry, Export};
use retrocel::frontend::{Note, Setup, WorkBudget, grouped};

use crate::args::{Matching, Source};
use crate::failure::{Failure, Outcome};
use crate::wording::as_flags;
use crate::{batch, interrupt, terminal};

pub fn run(
    (source, matching): (&Source, &Matching),
    setup: &Setup,
    export: Export,
    path: &Path,
) -> Outcome {
    let options = source.options();
    let game = source.open(&options)?;
    terminal::warn(&matching.warnings(&game)?);
    let items = matching.items(&game)?;
    let entry = |item: &Item, budget: &WorkBudget<'_>| {
        let asset = budget.load(item.name(), &options)?;
        let player = setup.clone().or_featured(&asset).player(&asset)?;
        export.contact_entry(&player, item.name(), item.label())
    };
    let outcomes = batch::for_each_item(&game, &items, "Drawing", entry);

    // The whole sheet is one job, so an item that cannot be drawn gets a cell with no picture.
    let (mut entries, mut failures) = (Vec::new(), Vec::new());
    for (item, outcome) in items.iter().zip(outcomes) {
        entries.push(outcome.unwrap_or_else(|error| {
            failures.push(Note {
                item: Some(item.name()),
                message: as_flags(&error.message()),
            });
            ContactEntry::without_picture(item.name(), item.label())
        }));
    }
    if failures.len() == items.len() {
        grouped(&failures).for_each(|line| terminal::tell(format_args!("error: {line}")));
        return Err(Failure::job("no item could be drawn"));
    }
    grouped(&failures).for_each(|line| terminal::tell(format_args!("warning: no picture: {line}")));
    let (encoded, saver) = (
        export.encode_contact(&entries, path)?,
        source.saver(Some(&game)),
    );
    interrupt::defer_until_exit(|| saver.save_export(&encoded))?;
    terminal::tell(format_args!(
        "drew {} on {}, starting with {}",
        terminal::counted(items.len() - failures.len(), "item"),
        terminal::counted(encoded.files().len(), "page"),
        path.display()
    ));
    Ok(())
}
