//! `retrocel export --all` exports every item of a game, each as a separate job.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{fs, io};

use retrocel::export::{self, Export, Saver};
use retrocel::frontend::{Note, Setup, WorkBudget, distinct_file_stems, grouped};
use retrocel::{Game, Item, Warning};

use crate::args::{Matching, Source};
use crate::failure::{Failure, Outcome};
use crate::wording::as_flags;
use crate::{batch, interrupt, terminal};

/// Exports each matching item into `folder`. `holds_all` says whether an export includes every
/// animation when the setup chooses none.
pub fn run(
    (source, matching): (&Source, &Matching),
    (setup, holds_all): (&Setup, bool),
    export: Export,
    folder: &Path,
) -> Outcome {
    export::check_folder(folder)?;
    let options = source.options();
    let game = source.open(&options)?;
    terminal::warn(&matching.warnings(&game)?);
    let items = matching.items(&game)?;
    let (saver, made) = (source.saver(Some(&game)), make_folder(folder)?);
    let plan = plan((&game, &items), &saver, export, folder);
    let disk_failure = OnceLock::new();
    let export_one = |item: &str, budget: &WorkBudget<'_>| -> Outcome<Vec<Warning>> {
        let path = plan[item].as_ref().map_err(Failure::clone)?;
        if let Some(failure) = disk_failure.get() {
            return Err(Failure::clone(failure));
        }
        let asset = budget.load(item, &options)?;
        // Without the featured animation, a whole game could come out as hundreds of copies of one
        // placard.
        let mut featured = setup.clone().or_featured(&asset);
        if holds_all {
            featured.frame = setup.frame;
        }
        let encoded = budget.encode(&export, &featured.player(&asset)?, path)?;
        interrupt::defer_during(|| saver.save_export(&encoded)).map_err(|error| {
            if stops_every_save(&error) {
                disk_failure.get_or_init(|| save_failure(&error));
            }
            save_failure(&error)
        })?;
        Ok([asset.warnings(), encoded.warnings()].concat())
    };
    let outcomes = batch::for_each_item(&game, &items, "Exporting", |item, budget| {
        (item.name(), export_one(item.name(), budget))
    });
    // `remove_dir` removes a new folder only if it is still empty.
    summarize(outcomes, folder).inspect_err(|_| _ = made.iter().try_for_each(fs::remove_dir))
}

/// Returns each item's path, or why it cannot be written there.
fn plan<'a>(
    (game, items): (&Game, &[&'a Item]),
    saver: &Saver,
    export: Export,
    folder: &Path,
) -> HashMap<&'a str, Outcome<PathBuf>> {
    // Stems are chosen among all items, so that a file's name does not depend on `--match`.
    let all = game.items().iter().map(Item::name);
    let stems: HashMap<_, _> = all.clone().zip(distinct_file_stems(all)).collect();
    let items = items.iter().map(|item| item.name());
    let path = |item| folder.join(&stems[item]).with_extension(export.extension());
    let paths = Vec::from_iter(items.clone().map(path));
    let checks = saver.check_exports(&export, &paths).into_iter().zip(paths);
    let planned = checks.map(|(check, path)| check.map(|()| path).map_err(|it| save_failure(&it)));
    items.zip(planned).collect()
}

/// Creates `folder` and any missing parents. Returns the folders that were created, innermost
/// first.
fn make_folder(folder: &Path) -> Outcome<Vec<&Path>> {
    let missing = Vec::from_iter(folder.ancestors().take_while(|outer| !outer.exists()));
    fs::create_dir_all(folder).map_err(|error| {
        let folder = folder.display();
        Failure::job(format_args!("{folder}: the folder cannot be made: {error}"))
    })?;
    Ok(missing)
}

fn stops_every_save(error: &retrocel::Error) -> bool {
    use io::ErrorKind::{QuotaExceeded, ReadOnlyFilesystem, StorageFull};
    matches!(
        error.io_kind(),
        Some(StorageFull | QuotaExceeded | ReadOnlyFilesystem)
    )
}

/// Converts an error in saving to a failure. A disk error loses its file name, so that it is
/// reported once for all items.
fn save_failure(error: &retrocel::Error) -> Failure {
    let (message, file) = (as_flags(&error.message()), error.file());
    let name = file.filter(|_| error.io_kind().is_some());
    let cause = name.and_then(|name| message.strip_prefix(name)?.strip_prefix(": "));
    Failure::job(cause.unwrap_or(&message))
}

fn summarize(outcomes: Vec<(&str, Outcome<Vec<Warning>>)>, folder: &Path) -> Outcome {
    let (total, mut warnings, mut failures) = (outcomes.len(), Vec::new(), Vec::new());
    for (item, outcome) in outcomes {
        let note = |message: String| Note {
            item: Some(item),
            message,
        };
        match outcome {
            Ok(own) => warnings.extend(own.iter().map(Warning::message).map(as_flags).map(note)),
            Err(failure) => failures.push(note(failure.to_string())),
        }
    }
    grouped(&warnings).for_each(|line| terminal::tell(format_args!("warning: {line}")));
    grouped(&failures).for_each(|line| terminal::tell(format_args!("error: {line}")));
    let exported = terminal::counted(total - failures.len(), "item");
    let summary = format!("exported {exported} to {}", folder.display());
    if !failures.is_empty() {
        return Err(Failure::job(format_args!(
            "{summary}, and {} failed",
            failures.len()
        )));
    }
    terminal::tell(summary);
    Ok(())
}
