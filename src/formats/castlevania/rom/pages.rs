//! Turns the locations that an item names into its numbered pages.

use super::Rom;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::hydrate::{Page, Pages};
use crate::formats::castlevania::location::Location;
use crate::formats::castlevania::memory::{Memory, words};
use crate::formats::castlevania::stored::{Descriptor, PageList};
use crate::options::Address;

pub(super) struct PageGatherer<'a, 'm> {
    rom: &'a Rom,
    memory: &'m Memory<'a>,
    pub pages: Pages<'a>,
    pub warnings: Vec<Warning>,
}

impl<'a, 'm> PageGatherer<'a, 'm> {
    pub(super) fn new(rom: &'a Rom, memory: &'m Memory<'a>) -> Self {
        Self {
            rom,
            memory,
            pages: Pages::default(),
            warnings: Vec::new(),
        }
    }

    /// Adds a page file, the page of a descriptor, or the pages of a list.
    pub(super) fn add(&mut self, location: &Location) -> Result<()> {
        let &Location::Address(address) = location else {
            return self.add_page(location);
        };
        let Some(list) = PageList::recognize(self.memory.tail(address)) else {
            return self.add_page(location);
        };
        let mut reader = self
            .memory
            .reader("the page list's entries", list.entries)?;
        for entry in words(reader.bytes("the page list's entries", 4 * list.count())?) {
            // Some characters have only part of their pages loaded, and may not use the rest.
            if let Err(error) = self.add_page(&Location::Address(Address(entry))) {
                self.warnings.push(Warning::skipped(error));
            }
        }
        Ok(())
    }

    /// Adds one page. A page that fails still uses up its numbers, so later pages keep theirs.
    fn add_page(&mut self, location: &Location) -> Result<()> {
        let file = self.rom.asset_at(location);
        let (address, path) = match location {
            Location::File(path) => (file.and_then(|file| file.address), Some(path.clone())),
            Location::Address(address) => (Some(*address), file.map(|file| file.path.clone())),
        };
        let descriptor = address.and_then(|address| Descriptor::read(self.memory.tail(address)));
        if descriptor.is_none() && file.is_some() {
            self.warnings.push(Warning::guessed(
                "a page has no descriptor, so its size gives its shape",
            ));
        }
        match self.open_page(location, descriptor, path) {
            Ok(page) => self.pages.push(page),
            Err(error) => {
                self.pages
                    .skip(descriptor.map_or(1, |found| found.shape.page_numbers()));
                return Err(error);
            }
        }
        Ok(())
    }

    fn open_page(
        &self,
        location: &Location,
        descriptor: Option<Descriptor>,
        path: Option<String>,
    ) -> Result<Page<'a>> {
        let storage = &self.rom.program.storage;
        let is_loaded = |address| self.memory.segment_at(address).is_some();
        match (descriptor.map(|found| (found.shape, found.pixels)), path) {
            (Some((shape, Some(pixels))), path) if path.is_none() || is_loaded(pixels) => {
                Page::in_memory(shape, self.memory, pixels)
            }
            (Some((shape, _)), Some(path)) => {
                let name = storage.name_of(&path);
                Ok(Page::in_file(shape, &name, move || storage.file(&path)))
            }
            (None, Some(path)) => Page::loose(storage.file(&path)?),
            (_, None) => Err(Error::new(
                ErrorKind::Invalid,
                format_args!("the gfx at {location} leads to no page"),
            )),
        }
    }
}
