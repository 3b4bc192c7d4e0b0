//! The main program and its overlays, each read once and only when it is needed.

use std::sync::OnceLock;

use super::build::Build;
use super::storage::{Overlay, Storage};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::memory::{Memory, RAM, Segment, overlap};
use crate::options::Address;

struct LazyOverlay {
    entry: Overlay,
    segment: OnceLock<Result<Segment>>,
}

pub(super) struct Program {
    pub storage: Storage,
    pub main: Segment,
    overlays: Vec<LazyOverlay>,
    resident: Vec<u32>,
}

impl Program {
    pub(super) fn read(storage: Storage, overlays: Vec<Overlay>, build: &Build) -> Result<Self> {
        let lazy = |entry| LazyOverlay {
            entry,
            segment: OnceLock::new(),
        };
        let file = storage.main_program()?;
        let bytes = file.peek(0, RAM.len() as u64)?;
        let mut program = Self {
            main: Segment::new(None, file.name(), storage.header.main_address, bytes),
            overlays: overlays.into_iter().map(lazy).collect(),
            resident: build.resident_overlays.clone(),
            storage,
        };
        if program.has_editors_overlay(build) {
            program.resident.push(build.editors_overlay());
        }
        Ok(program)
    }

    /// Returns whether an editor has added an overlay. In a build whose overlays have not been
    /// counted, that id may belong to an ordinary overlay, but only an editor's shares its
    /// addresses with no other.
    fn has_editors_overlay(&self, build: &Build) -> bool {
        self.entry(build.editors_overlay())
            .is_some_and(|LazyOverlay { entry: extra, .. }| {
                let collides = |LazyOverlay { entry: other, .. }: &LazyOverlay| {
                    other.id != extra.id && overlap(&other.range, &extra.range)
                };
                build.has_counted_overlays || !self.overlays.iter().any(collides)
            })
    }

    pub(super) fn compressed_overlays(&self) -> Option<Warning> {
        let count = self
            .overlays
            .iter()
            .filter(|overlay| overlay.entry.is_compressed)
            .count();
        (count > 0).then(|| {
            Warning::skipped(format_args!(
                "compressed overlays are unsupported, and this game has {count}"
            ))
        })
    }

    /// Returns memory with the main program, the resident overlays and then `overlays` loaded.
    pub(super) fn memory(&self, overlays: &[u32]) -> Result<Memory<'_>> {
        let mut ids = self.resident.iter().chain(overlays);
        ids.try_fold(Memory::new(&self.main), |memory, &id| {
            let entry = self.entry(id).ok_or_else(|| {
                Error::new(
                    ErrorKind::Invalid,
                    format_args!("the overlay table lacks overlay {id}"),
                )
                .remedy("dump the ROM again")
            })?;
            Ok(memory.with(self.segment(entry)?))
        })
    }

    /// Returns the readable overlays that are not resident. If `address` is given, they must cover
    /// it.
    pub(super) fn other_overlays(
        &self,
        address: Option<Address>,
    ) -> impl Iterator<Item = &Segment> {
        self.overlays
            .iter()
            .filter(|overlay| !self.resident.contains(&overlay.entry.id))
            .filter(move |overlay| {
                address.is_none_or(|address| overlay.entry.range.contains(&address.0))
            })
            .filter_map(|overlay| self.segment(overlay).ok())
    }

    /// Returns the path of each overlay's file.
    pub(super) fn overlay_files(&self) -> impl Iterator<Item = String> {
        let files = (self.overlays.iter()).flat_map(|it| self.storage.overlay(&it.entry));
        files.map(|file| file.name().to_owned())
    }

    fn entry(&self, id: u32) -> Option<&LazyOverlay> {
        self.overlays.iter().find(|overlay| overlay.entry.id == id)
    }

    fn segment<'a>(&self, overlay: &'a LazyOverlay) -> Result<&'a Segment> {
        let read = || {
            let Overlay { id, ref range, .. } = overlay.entry;
            if overlay.entry.is_compressed {
                let problem = format_args!("overlay {id} is compressed, which is unsupported");
                return Err(Error::new(ErrorKind::Unsupported, problem)
                    .remedy("use an American or Japanese ROM, which has no compression"));
            }
            let file = self.storage.overlay(&overlay.entry)?;
            let bytes = file.peek(0, range.len() as u64)?;
            Ok(Segment::new(
                Some(id),
                file.name(),
                Address(range.start),
                bytes,
            ))
        };
        overlay
            .segment
            .get_or_init(read)
            .as_ref()
            .map_err(Error::clone)
    }
}
