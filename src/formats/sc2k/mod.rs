//! SimCity 2000, for Windows and DOS: sprite archives, tile sets, palette cycling and cities.
//!
//! Each file or install is read as a `Pack` of layers. Packs are stacked into one table of sprites,
//! `Art`, which is used to show a single sprite or to paint a `city`.

mod archive;
mod art;
mod catalog;
mod city;
#[cfg(feature = "viewer-core")]
mod companions;
mod dos;
mod hydrate;
mod options;
mod pack;
mod palette;
mod pixel_writer;
mod remake;
mod shape;
mod stacking;
mod stream;
mod tile_set;
mod tiles;

use super::{Catalog, Format, Verdict};
use crate::error::Result;
use crate::options::{GameOption, Options};
use crate::source::{Folder, Located};
use crate::time::TickRate;
use archive::Confidence;
use catalog::Sprites;
use city::StandaloneCity;
pub use city::{City, Square};
use pack::Pack;
pub use shape::TileSize;
#[cfg(feature = "viewer-core")]
pub(crate) use {city::TilePlace, shape::Tile};

const TITLE: &str = "SimCity 2000";
/// The game has one timer, which fires every 200 ms.
const RATE: TickRate = TickRate::new(5, 1).unwrap();

pub(super) struct SimCity2000;

impl Format for SimCity2000 {
    fn name(&self) -> &'static str {
        TITLE
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn recognize_file(&self, file: &Located, _: &Options) -> Result<Option<Verdict>> {
        Ok(if tile_set::has_signature(file)? {
            Some(Verdict::Signature)
        } else if city::has_signature(file)? {
            Some(Verdict::Saved)
        } else if let Some(error) = remake::city_in_file(file)? {
            Some(Verdict::Unsupported(error))
        } else if archive::confidence(file)? == Confidence::Full {
            Some(Verdict::Shape)
        } else {
            dos::find_in_file(file)?.map(|_| Verdict::Signature)
        })
    }

    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>> {
        let install = pack::is_install(folder)?.then_some(Verdict::WholeGame);
        Ok(install.or_else(|| remake::city_in_folder(folder).map(Verdict::Unsupported)))
    }

    fn open_file(&self, file: &Located, options: &Options) -> Result<Box<dyn Catalog>> {
        Ok(match city::has_signature(file)? {
            true => Box::new(StandaloneCity::open(file, options)?),
            false => Box::new(Sprites::new(Pack::of_file(file)?, None, options)?),
        })
    }

    fn open_folder(&self, folder: Folder, options: &Options) -> Result<Box<dyn Catalog>> {
        let pack = Pack::of_install(&folder)?;
        Ok(Box::new(Sprites::new(pack, Some(folder), options)?))
    }
}
