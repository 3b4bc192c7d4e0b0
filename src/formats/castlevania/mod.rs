//! Castlevania on the DS: Dawn of Sorrow, Portrait of Ruin and Order of Ecclesia.
//!
//! A sprite holds no pixels or colours. `loose` takes them from the user and `rom` finds them in
//! the game's program; both hand the `stored` records to `hydrate`.

mod detect;
mod hydrate;
mod loose;
mod memory;
mod options;
mod place;
mod rom;
mod stored;
mod title;

use super::{Catalog, Format, Verdict};
use crate::error::Result;
use crate::options::{GameOption, Options};
use crate::source::{Folder, Located, Source};
use loose::LooseSprite;
use rom::{Rom, Storage};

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
        detect::judge_file(file, options)
    }

    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>> {
        detect::judge_folder(folder)
    }

    fn open_file(&self, file: &Located, options: &Options) -> Result<Box<dyn Catalog>> {
        Ok(match detect::judge_file(file, options)? {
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
