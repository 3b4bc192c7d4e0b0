//! Castlevania on the DS: Dawn of Sorrow, Portrait of Ruin and Order of Ecclesia.
//!
//! A sprite holds no pixels or colours. `loose` takes them from the user, and `rom` finds them in
//! the game's program. Both pass the `stored` records to `hydrate`.

#[cfg(feature = "viewer-core")]
mod companions;
mod detect;
mod hydrate;
mod location;
mod loose;
mod memory;
mod nearby;
mod options;
mod rom;
mod stored;
mod title;

use super::{Catalog, Format, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::options::{GameOption, Options};
use crate::source::{Folder, Located, Source};
use loose::LooseSprite;
use rom::{Layout, Rom, Storage};

const NAME: &str = "Castlevania";

pub(super) struct Castlevania;

impl Format for Castlevania {
    fn name(&self) -> &'static str {
        NAME
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn recognize_file(&self, file: &Located, options: &Options) -> Result<Option<Verdict>> {
        detect::recognize_file(file, options)
    }

    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>> {
        detect::recognize_folder(folder)
    }

    fn open_file(&self, file: &Located, options: &Options) -> Result<Box<dyn Catalog>> {
        Ok(match detect::recognize_file(file, options)? {
            Some(Verdict::WholeGame) if is_only_a_header(file) => {
                return self.open_folder(folder_of_header(file)?, options);
            }
            Some(Verdict::WholeGame) => {
                Box::new(Rom::open(Storage::cartridge(Source::clone(file))?)?)
            }
            _ => Box::new(LooseSprite::open(file, options)?),
        })
    }

    fn open_folder(&self, folder: Folder, _: &Options) -> Result<Box<dyn Catalog>> {
        Ok(Box::new(Rom::open(Storage::extracted(folder)?)?))
    }
}

/// Returns whether the file is an unpacked ROM's header. Such a file starts as a ROM does, and must
/// not be mistaken for a truncated one.
fn is_only_a_header(file: &Source) -> bool {
    const MAX_HEADER_BYTES: u64 = 0x8000;
    file.len() <= MAX_HEADER_BYTES && Layout::is_header_name(file.base_name())
}

fn folder_of_header(header: &Located) -> Result<Folder> {
    let is_unpacked = |folder: &Folder| matches!(Layout::of(folder), Ok(Some(_)));
    header.folders().take(2).find(is_unpacked).ok_or_else(|| {
        Error::new(
            ErrorKind::Missing,
            "this is only the header of an unpacked ROM, without arm9.bin and the rest",
        )
        .remedy("open the whole folder, or the ROM itself")
    })
}
