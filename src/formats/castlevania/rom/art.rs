//! Opens the pieces that were found for an item, or those that the user gives instead.

use super::Rom;
use super::find::Found;
use super::pages::PageGatherer;
use crate::asset::Origin;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::detect::{is_page, is_palette, is_skeleton};
use crate::formats::castlevania::hydrate::{Art, Page, Pages, read_palette};
use crate::formats::castlevania::location::Location;
use crate::formats::castlevania::memory::Memory;
use crate::formats::castlevania::options::SKELETON;
use crate::formats::castlevania::stored::{PaletteList, SkeletonFile};
use crate::message::message;
use crate::options::{Address, GFX, Options, PALETTE};
use crate::source::Input;

const PALETTE_LIST: &str = "the palette list";

impl Rom {
    /// Opens an item's pages and palette. Any guesses are added to the warnings of `found`.
    pub(super) fn art<'a>(&'a self, found: &mut Found<'a>, options: &Options) -> Result<Art<'a>> {
        let pages = match options.has(GFX) {
            false if found.pieces.gfx.is_empty() && found.gfx_guess.is_some() => {
                found.warnings.extend(found.gfx_guess.take());
                None
            }
            false => warn_if_optional(self.found_pages(found).map(Some), found, options)?,
            true => Some(self.given_pages(found, options)?),
        };
        let (palette, palette_origin) = match options.input(PALETTE) {
            None => {
                let address = found.pieces.palette;
                let origin = address.and_then(|it| found.memory.origin("palette", it));
                (
                    warn_if_optional(found_palette(found), found, options)?,
                    origin,
                )
            }
            Some(input) => {
                let (palette, origin) = self.given_palette(&found.memory, input, options)?;
                (Some(palette), origin)
            }
        };
        Ok(Art {
            pages,
            palette,
            palette_origin,
            ..Art::default()
        })
    }

    pub(super) fn skeleton(
        &self,
        found: &Found<'_>,
        options: &Options,
    ) -> Result<Option<SkeletonFile>> {
        let storage = &self.program.storage;
        let file = match (options.input(SKELETON), &found.pieces.skeleton) {
            (Some(input), _) => match Location::named_by(input)? {
                Some(location) => storage.file(&location.to_string())?,
                None => input.open_file(&options.access(), is_skeleton)?,
            },
            (None, Some(path)) => storage.file(path)?,
            (None, None) => return Ok(None),
        };
        SkeletonFile::read(&file).map(Some)
    }

    fn found_pages<'a>(&'a self, found: &mut Found<'a>) -> Result<Pages<'a>> {
        let mut gatherer = PageGatherer::new(self, &found.memory);
        let locations = found.pieces.gfx.iter();
        let failures: Vec<_> = locations
            .filter_map(|location| gatherer.add(location).err())
            .collect();
        if gatherer.pages.is_empty() {
            let none = || Error::new(ErrorKind::Missing, "no pages were found");
            let error = failures.into_iter().next().unwrap_or_else(none);
            let example = GFX.set_to("rom:/sc/f_bat0.dat");
            return Err(error.remedy(message!("name each page with ", GFX, ", as in ", example)));
        }
        found.warnings.extend(found.gfx_guess.take());
        found
            .warnings
            .extend(failures.into_iter().map(Warning::skipped));
        found.warnings.append(&mut gatherer.warnings);
        Ok(gatherer.pages)
    }

    fn given_pages<'a>(&'a self, found: &mut Found<'a>, options: &Options) -> Result<Pages<'a>> {
        let mut gatherer = PageGatherer::new(self, &found.memory);
        for input in options.inputs(GFX) {
            match Location::named_by(input)? {
                Some(location) => gatherer.add(&location)?,
                None => gatherer
                    .pages
                    .push(Page::loose(input.open_file(&options.access(), is_page)?)?),
            }
        }
        found.warnings.append(&mut gatherer.warnings);
        Ok(gatherer.pages)
    }

    fn given_palette(
        &self,
        memory: &Memory<'_>,
        input: &Input,
        options: &Options,
    ) -> Result<(PaletteList, Option<Origin>)> {
        let file = match Location::named_by(input)? {
            Some(Location::Address(address)) => {
                let palette = PaletteList::read(memory.reader(PALETTE_LIST, address)?)?;
                return Ok((palette, memory.origin("palette", address)));
            }
            Some(Location::File(path)) => self.program.storage.file(&path)?,
            None => input.open_file(&options.access(), is_palette)?,
        };
        let origin = Origin::new("palette", file.name());
        Ok((read_palette(&file)?, Some(origin)))
    }
}

/// Reads the palette that was found. Returns `None` if the fallback has settled for grey.
fn found_palette(found: &mut Found<'_>) -> Result<Option<PaletteList>> {
    let guess = found.palette_guess.take();
    let palette = match found.pieces.palette {
        Some(address) => palette_at(&found.memory, address).map(Some),
        None if guess.is_some() => Ok(None),
        None => Err(Error::new(ErrorKind::Missing, "no palette was found")),
    };
    found.warnings.extend(guess);
    palette.map_err(|error| {
        let example = PALETTE.set_to("rom:0x022C4000");
        error.remedy(message!("name one with ", PALETTE, ", as in ", example))
    })
}

fn palette_at(memory: &Memory<'_>, address: Address) -> Result<PaletteList> {
    PaletteList::read_named(memory.reader(PALETTE_LIST, address)?)
}

/// Turns the error for a missing piece into a warning, if the options make art optional.
fn warn_if_optional<T>(
    piece: Result<Option<T>>,
    found: &mut Found<'_>,
    options: &Options,
) -> Result<Option<T>> {
    match piece {
        Err(error) if options.art_is_optional => {
            found.warnings.push(Warning::skipped(error));
            Ok(None)
        }
        piece => piece,
    }
}
