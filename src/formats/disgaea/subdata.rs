//! `SUBDATA.DAT`: `START.DAT`, and the archives of cutscenes and skills.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::archive::Archive;
use super::pspfs::Directory;
use super::start::Start;
use super::workspace::Workspace;
use super::{near_miss, packed};
use crate::error::{Error, ErrorKind, Result};
use crate::source::Source;

pub(super) struct Subdata {
    start: Result<Start>,
    scenes: BTreeMap<u8, Scene>,
    workspace: Arc<Workspace>,
}

struct Scene {
    stored: Source,
    /// The archive, which is read on first use.
    archive: OnceLock<Result<Archive>>,
}

impl Subdata {
    /// Opens the file. A bad archive inside it is an error only if none of the archives can be
    /// read.
    pub(super) fn open(file: &Source, workspace: Arc<Workspace>) -> Result<Self> {
        let directory = Directory::read(file)?;
        if directory.is_empty() {
            return Err(near_miss::no_sprites().in_file(file.name()));
        }
        let Directory { start, scenes } = directory;
        let start = match start {
            Some(stored) => open_entry(&stored, &workspace, Start::recognize),
            None => Err(Error::new(ErrorKind::Missing, "it has no START.DAT")
                .remedy("pack one into it, or open the game's own SUBDATA.DAT")
                .in_file(file.name())),
        };
        let unread = |(number, stored)| {
            let archive = OnceLock::new();
            (number, Scene { stored, archive })
        };
        let subdata = Self {
            start,
            scenes: scenes.into_iter().map(unread).collect(),
            workspace,
        };
        match subdata.start() {
            Err(error) if subdata.scenes().all(|(_, archive)| archive.is_err()) => Err(error),
            _ => Ok(subdata),
        }
    }

    pub(super) fn start(&self) -> Result<&Start> {
        self.start.as_ref().map_err(Error::clone)
    }

    /// Returns the `ANMnn.DAT` archive with this number.
    pub(super) fn scene(&self, number: u8) -> Option<Result<&Archive>> {
        let Scene { stored, archive } = self.scenes.get(&number)?;
        let archive = archive.get_or_init(|| open_entry(stored, &self.workspace, Archive::read));
        Some(archive.as_ref().map_err(Error::clone))
    }

    pub(super) fn scenes(&self) -> impl Iterator<Item = (u8, Result<&Archive>)> {
        let numbers = self.scenes.keys();
        numbers.filter_map(|&number| Some((number, self.scene(number)?)))
    }
}

fn open_entry<T>(
    stored: &Source,
    workspace: &Arc<Workspace>,
    read: fn(&Source) -> Result<Option<T>>,
) -> Result<T> {
    let content = packed::unpack(stored, workspace)?;
    if let Some(entry) = read(&content)? {
        return Ok(entry);
    }
    let error = match near_miss::other_release(&content)? {
        Some(error) => error,
        None if content.len() == 0 => Error::truncated("the directory", 0),
        None => Error::invalid("the directory", 0, "leads to no sprites"),
    };
    Err(error.in_file(stored.name()))
}
