//! SimCity 2000 for Windows: sprite archives, tile sets and palette cycling.

mod archive;
mod catalog;
mod hydrate;
mod options;
mod palette;
mod shape;
mod stream;
mod tile_set;
mod tiles;

use super::{Catalog, Format, Verdict};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::options::{GameOption, Options};
use crate::source::{Folder, Source};
use archive::Likeness;
use catalog::{Art, Sprites};
use shape::Layer;

const TITLE: &str = "SimCity 2000";
/// In the order in which the game loads them.
const ARCHIVES: [&str; 3] = ["SPECIAL.DAT", "LARGE.DAT", "SMALLMED.DAT"];
const PALETTE_BESIDE: &str = "PAL_MSTR.BMP";
const PALETTE_OF_INSTALL: &str = "BITMAPS/PAL_MSTR.BMP";

pub(super) struct SimCity2000;

impl Format for SimCity2000 {
    fn name(&self) -> &'static str {
        TITLE
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn recognize_file(&self, file: &Source, _: &Options) -> Result<Option<Verdict>> {
        Ok(if tile_set::is_one(file)? {
            Some(Verdict::Signature)
        } else if archive::likeness(file)? == Likeness::Full {
            Some(Verdict::Shape)
        } else {
            is_from_dos(file)?.then(|| Verdict::NearMiss(dos_release()))
        })
    }

    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>> {
        for file in archives_in(folder) {
            if archive::likeness(&file?)? != Likeness::None {
                return Ok(Some(Verdict::WholeGame));
            }
        }
        Ok(None)
    }

    fn open_file(&self, file: Source, options: &Options) -> Result<Box<dyn Catalog>> {
        let layer = read_layer(&file)?;
        let edition = layer.origin.description();
        let mut art = Art::default();
        art.lay(layer);
        let palette = palette_near(&file, options);
        Ok(Box::new(Sprites::new(edition, art, palette, options)?))
    }

    fn open_folder(&self, folder: Folder, options: &Options) -> Result<Box<dyn Catalog>> {
        let (mut art, mut failures, mut last_read) = (Art::default(), Vec::new(), None);
        for file in archives_in(&folder) {
            match file.and_then(|file| read_layer(&file)) {
                Ok(layer) => {
                    last_read = Some(layer.file.clone());
                    art.lay(layer);
                }
                Err(error) => failures.push(error),
            }
        }
        if let (None, Some(error)) = (&last_read, failures.first()) {
            return Err(error.clone());
        }
        art.warnings.extend(failures.iter().map(Warning::skipped));
        let palette = [
            PALETTE_OF_INSTALL,
            PALETTE_BESIDE,
            &format!("DATA/{PALETTE_BESIDE}"),
        ]
        .into_iter()
        .find_map(|path| folder.file(path).transpose())
        .or_else(|| palette_near(&last_read?, options));
        let edition = "Windows install";
        Ok(Box::new(Sprites::new(edition, art, palette, options)?))
    }
}

fn archives_in(folder: &Folder) -> impl Iterator<Item = Result<Source>> {
    ARCHIVES.into_iter().filter_map(|name| {
        let in_data = folder.file(&format!("DATA/{name}")).transpose();
        in_data.or_else(|| folder.file(name).transpose())
    })
}

fn palette_near(file: &Source, options: &Options) -> Option<Result<Source>> {
    let mut places = [PALETTE_BESIDE, PALETTE_OF_INSTALL].into_iter().enumerate();
    places.find_map(|(levels, path)| {
        let folder = Folder::around(file, levels, &options.limits)?;
        folder.file(path).transpose()
    })
}

/// Reads the directory of a tile set or an archive.
fn read_layer(file: &Source) -> Result<Layer> {
    let layer = if tile_set::is_one(file)? {
        tile_set::read(file)
    } else if archive::likeness(file)? != Likeness::None {
        archive::read(file)
    } else if is_from_dos(file)? {
        Err(dos_release())
    } else {
        let problem = "this is neither a SimCity 2000 tile set nor a sprite archive";
        Err(Error::new(ErrorKind::Unrecognized, problem)
            .remedy("give a .MIF file, or LARGE.DAT, SMALLMED.DAT or SPECIAL.DAT"))
    };
    layer.map_err(|error| error.in_file(file.name()))
}

/// These files have no signature, so their names must tell.
fn is_from_dos(file: &Source) -> Result<bool> {
    /// The DOS `LARGE.DAT` has no table, and opens with this command.
    const ROW_START: u8 = 0x10;
    let name = file.base_name().to_ascii_uppercase();
    Ok(match name.rsplit_once('.') {
        Some(("SC2000", "DAT") | ("LARGE", "HED") | (_, "TIL" | "URK")) => true,
        Some((stem, "DAT")) if stem.contains("LARGE") => file.peek(0, 1)? == [ROW_START],
        _ => false,
    })
}

fn dos_release() -> Error {
    let problem = "this is from the DOS release of SimCity 2000, and only Windows data is read";
    Error::new(ErrorKind::Unsupported, problem)
        .remedy("use the Windows 95 Special Edition's DATA folder, or a .MIF tile set")
}
