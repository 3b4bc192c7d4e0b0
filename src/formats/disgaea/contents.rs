//! Tells the game's kinds of file apart by content.

use super::archive::Archive;
use super::sheet_file::is_sheet_file;
use super::start::Start;
use super::subdata::Subdata;
use super::workspace::Workspace;
use super::{near_miss, packed, pspfs};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::Source;

/// The unpacked content of one of the game's files.
pub(super) enum Contents {
    SheetFile(Source),
    Archive(Archive),
    Start(Start),
    Subdata(Subdata),
}

impl Contents {
    pub(super) fn open(file: &Source, limits: &Limits) -> Result<Self> {
        let workspace = Workspace::new(limits);
        let file = packed::unpack(file, &workspace)?;
        if pspfs::is_pspfs(&file)? {
            return Subdata::open(&file, workspace).map(Self::Subdata);
        }
        if let Some(contents) = Self::by_shape(&file)? {
            return Ok(contents);
        }
        let error = near_miss::other_release(&file)?.unwrap_or_else(|| {
            Error::new(
                ErrorKind::Unrecognized,
                "no Disgaea sprites were recognized in its content",
            )
            .remedy("give a sheet file, an ANM archive, START.DAT or SUBDATA.DAT")
        });
        Err(error.in_file(file.name()))
    }

    /// Recognises the kinds of file that have no signature.
    pub(super) fn by_shape(file: &Source) -> Result<Option<Self>> {
        if is_sheet_file(file)? {
            return Ok(Some(Self::SheetFile(file.clone())));
        }
        match Archive::recognize(file) {
            Ok(Some(archive)) => Ok(Some(Self::Archive(archive))),
            // Padding lets START.DAT pass for an archive, and one bad member must not spoil it.
            other => match Start::recognize(file)? {
                Some(start) => Ok(Some(Self::Start(start))),
                None => other.map(|_| None),
            },
        }
    }

    pub(super) fn start(&self) -> Option<&Start> {
        match self {
            Self::Start(start) => Some(start),
            Self::Subdata(subdata) => subdata.start().ok(),
            Self::SheetFile(_) | Self::Archive(_) => None,
        }
    }

    /// Returns the archive whose sprites are named `sprite/<id>`.
    pub(super) fn main_archive(&self) -> Option<Result<&Archive>> {
        match self {
            Self::SheetFile(_) => None,
            Self::Archive(archive) => Some(Ok(archive)),
            Self::Start(start) => Some(Ok(&start.sprites)),
            Self::Subdata(subdata) => Some(subdata.start().map(|start| &start.sprites)),
        }
    }

    /// Returns the sprite with this id in the main archive.
    pub(super) fn sprite(&self, id: u16) -> Result<Option<Source>> {
        self.main_archive()
            .map_or(Ok(None), |archive| archive?.sprite(id))
    }
}
