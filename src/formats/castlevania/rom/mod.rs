//! A whole game: a ROM, or a folder extracted from one.

mod art;
mod assets;
mod build;
mod catalog;
mod fade;
mod fallback;
mod find;
mod hints;
mod item;
mod names;
mod pages;
mod program;
mod records;
mod scan;
mod search;
mod storage;

use std::collections::BTreeMap;

pub(super) use storage::{EXTRACTED_HEADER, Storage};

use crate::error::{Result, Warning};
use assets::AssetList;
use build::Build;
use hints::{Hint, has_rows, hints_for};
use item::ItemName;
use program::Program;

pub(super) struct Rom {
    program: Program,
    build: Build,
    assets: AssetList,
    hints: BTreeMap<ItemName, Hint>,
    warnings: Vec<Warning>,
}

impl Rom {
    pub(super) fn open(storage: Storage) -> Result<Self> {
        let mut build = Build::of(&storage.header, has_rows(&storage.header.code));
        let hints = hints_for(&build, &storage.header.code);
        let program = Program::read(storage, &build)?;
        let resident = program.memory(&[])?;
        let mut warnings = Vec::new();
        if !build.is_listed {
            warnings = search::locate_tables(&mut build, &program)?;
        } else if !build.has_own_items {
            warnings.push(Warning::guessed(
                "this build has no table of exceptions, so the American one is used without its addresses, and other/N is not offered",
            ));
        }
        warnings.extend(program.storage.lost_files());
        warnings.extend(program.compressed_overlays());
        Ok(Self {
            assets: AssetList::read(&build, &resident, &program.storage)?,
            program,
            build,
            hints,
            warnings,
        })
    }
}
