//! Disgaea PC: sheet files, and the containers around them.

mod archive;
mod art;
mod catalog;
mod contents;
mod hydrate;
mod imy;
mod labels;
mod near_miss;
mod offsets;
mod options;
mod packed;
mod poses;
mod pspfs;
mod sheet_file;
mod start;
mod subdata;
mod weapons;
mod workspace;

use self::contents::Contents;
use self::pspfs::Directory;
use super::{Catalog, Format, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::options::{GameOption, Options};
use crate::source::{Folder, Located, Source};

const TITLE: &str = "Disgaea PC";

/// The file of an install that holds every sprite.
const SUBDATA: &str = "SUBDATA.DAT";
const SUBDATA_OF_THE_SEQUEL: &str = "SUB_DATA.DAT";

/// The most chunks or members that a container without a signature is believed to have.
const MAX_ENTRIES: u32 = 9000;

pub(super) struct Disgaea;

impl Format for Disgaea {
    fn name(&self) -> &'static str {
        TITLE
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn recognize_file(&self, file: &Located, _: &Options) -> Result<Option<Verdict>> {
        if pspfs::is_pspfs(file)? {
            return classify_pspfs(file).map(Some);
        }
        if packed::is_packed(file)? {
            return Ok(Some(Verdict::Signature));
        }
        if Contents::by_shape(file)?.is_some() {
            return Ok(Some(Verdict::Shape));
        }
        match near_miss::later_game(file)? {
            Some(error) => Ok(Some(Verdict::NearMiss(error))),
            None => near_miss::other_release(file)?.map_or(Ok(None), Err),
        }
    }

    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>> {
        for name in [SUBDATA, SUBDATA_OF_THE_SEQUEL] {
            match folder.file(name)? {
                Some(file) if pspfs::is_pspfs(&file)? => match classify_pspfs(&file)? {
                    verdict @ Verdict::NearMiss(_) => return Ok(Some(verdict)),
                    verdict if name == SUBDATA => return Ok(Some(verdict)),
                    _ => {}
                },
                _ => {}
            }
        }
        Ok(None)
    }

    fn open_file(&self, file: &Located, options: &Options) -> Result<Box<dyn Catalog>> {
        Ok(Box::new(Contents::open(file, &options.limits)?))
    }

    fn open_folder(&self, folder: Folder, options: &Options) -> Result<Box<dyn Catalog>> {
        self.open_file(&Located::alone(subdata_in(&folder)?), options)
    }
}

fn subdata_in(install: &Folder) -> Result<Source> {
    install.file(SUBDATA)?.ok_or_else(|| {
        Error::new(
            ErrorKind::Argument,
            "this is a folder, and no install of Disgaea PC",
        )
        .remedy("name a file inside it")
        .in_file(install.name())
    })
}

fn classify_pspfs(file: &Source) -> Result<Verdict> {
    match Directory::read(file) {
        Ok(directory) if directory.is_empty() => Err(near_miss::no_sprites().in_file(file.name())),
        Ok(_) => Ok(Verdict::WholeGame),
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Verdict::NearMiss(error)),
        // Opening the file will report what is wrong.
        Err(_) => Ok(Verdict::Signature),
    }
}

/// Returns the entry count that starts a container without a signature, if the count is plausible.
fn entry_count(file: &Source) -> Result<Option<u32>> {
    Ok(word_at(file, 0)?.filter(|count| (1..=MAX_ENTRIES).contains(count)))
}

/// Returns the 32-bit word at `offset`, if the file reaches that far.
fn word_at(file: &Source, offset: u64) -> Result<Option<u32>> {
    let bytes = file.peek(offset, 4)?;
    Ok(bytes.first_chunk().copied().map(u32::from_le_bytes))
}

/// Returns a stored string up to its first NUL.
fn until_nul(text: &[u8]) -> &[u8] {
    text.split(|&byte| byte == 0).next().unwrap_or_default()
}
