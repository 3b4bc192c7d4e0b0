//! A whole game: a ROM, or a folder extracted from one.

mod art;
mod assets;
mod build;
mod catalog;
mod fade;
mod fallback;
mod find;
mod header;
mod hints;
mod item;
mod layout;
mod names;
mod pages;
mod poses;
mod program;
mod records;
mod scan;
mod search;
mod storage;
mod swords;

pub(super) use header::Header;
pub(super) use layout::Layout;
pub(super) use storage::Storage;

use crate::error::{Result, Warning};
use assets::AssetList;
use build::Build;
use hints::{Hints, hints_for};
use program::Program;

pub(super) struct Rom {
    program: Program,
    build: Build,
    assets: AssetList,
    hints: &'static Hints,
    warnings: Vec<Warning>,
}

impl Rom {
    pub(super) fn open(storage: Storage) -> Result<Self> {
        let overlays = storage.overlays()?;
        let mut build = Build::of(&storage.header, overlays.len());
        let hints = hints_for(&build, &storage.header.code);
        let program = Program::read(storage, overlays, &build)?;
        let resident = program.memory(&[])?;
        let mut warnings = Vec::new();
        if !build.is_listed {
            warnings = search::locate_tables(&mut build, &program)?;
        }
        warnings.extend(program.storage.truncation_warning());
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
