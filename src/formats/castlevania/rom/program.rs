//! The main program and its overlays, each read once and only when it is needed.

use std::ops::Range;
use std::sync::OnceLock;

use super::build::Build;
use super::storage::Storage;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::memory::{Memory, Segment, overlap, words};
use crate::options::Address;

const ENTRY_BYTES: u64 = 32;
const IS_COMPRESSED: u32 = 1 << 24;
/// Twice what the largest of the games has.
const MAX_OVERLAYS: u64 = 256;
/// A whole retail cartridge. Entries may share a file, so the ROM's own size is no bound.
const MAX_OVERLAY_BYTES: u64 = 64 << 20;

struct Overlay {
    id: u32,
    range: Range<u32>,
    file_id: u32,
    is_compressed: bool,
    segment: OnceLock<Result<Segment>>,
}

pub(super) struct Program {
    pub storage: Storage,
    pub main: Segment,
    overlays: Vec<Overlay>,
    resident: Vec<u32>,
}

impl Program {
    pub(super) fn read(storage: Storage, build: &Build) -> Result<Self> {
        let mut program = Self {
            main: Segment::new(None, storage.header.main_address, storage.main_program()?),
            overlays: read_overlay_table(&storage)?,
            resident: build.resident_overlays.clone(),
            storage,
        };
        if program.has_editors_overlay(build) {
            program.resident.push(build.editors_overlay());
        }
        Ok(program)
    }

    /// In a build whose overlays have not been counted, that id may be an ordinary overlay's. An
    /// editor's has an address to itself.
    fn has_editors_overlay(&self, build: &Build) -> bool {
        self.entry(build.editors_overlay()).is_some_and(|extra| {
            let collides =
                |other: &Overlay| other.id != extra.id && overlap(&other.range, &extra.range);
            build.has_own_items || !self.overlays.iter().any(collides)
        })
    }

    pub(super) fn compressed_overlays(&self) -> Option<Warning> {
        let count = self
            .overlays
            .iter()
            .filter(|overlay| overlay.is_compressed)
            .count();
        (count > 0).then(|| {
            Warning::skipped(format_args!(
                "compressed overlays are unsupported, and this game has {count}"
            ))
        })
    }

    /// The main program, the resident overlays, and then `overlays`.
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

    /// The readable overlays that are not resident, and cover `address` if that is given.
    pub(super) fn other_overlays(
        &self,
        address: Option<Address>,
    ) -> impl Iterator<Item = &Segment> {
        self.overlays
            .iter()
            .filter(|overlay| !self.resident.contains(&overlay.id))
            .filter(move |overlay| address.is_none_or(|address| overlay.range.contains(&address.0)))
            .filter_map(|overlay| self.segment(overlay).ok())
    }

    fn entry(&self, id: u32) -> Option<&Overlay> {
        self.overlays.iter().find(|overlay| overlay.id == id)
    }

    fn segment<'a>(&self, overlay: &'a Overlay) -> Result<&'a Segment> {
        let read = || {
            let Overlay { id, ref range, .. } = *overlay;
            if overlay.is_compressed {
                let problem = format_args!("overlay {id} is compressed, which is unsupported");
                return Err(Error::new(ErrorKind::Unsupported, problem)
                    .remedy("use an American or Japanese ROM, which has no compression"));
            }
            let file = self.storage.overlay(id, overlay.file_id)?;
            let bytes = file.peek(0, range.len() as u64)?;
            Ok(Segment::new(Some(id), Address(range.start), bytes))
        };
        overlay
            .segment
            .get_or_init(read)
            .as_ref()
            .map_err(Error::clone)
    }
}

fn read_overlay_table(storage: &Storage) -> Result<Vec<Overlay>> {
    let table = storage.overlay_table()?;
    let fields: Vec<_> = words(&table.peek(0, MAX_OVERLAYS * ENTRY_BYTES)?).collect();
    let overlay = |&[id, address, size, _, _, _, file_id, flags]: &[u32; 8]| Overlay {
        id,
        range: address..address.saturating_add(size),
        file_id,
        is_compressed: flags & IS_COMPRESSED != 0,
        segment: OnceLock::new(),
    };
    let overlays: Vec<_> = fields.as_chunks().0.iter().map(overlay).collect();
    let bytes: u64 = overlays
        .iter()
        .map(|overlay| overlay.range.len() as u64)
        .sum();
    if bytes > MAX_OVERLAY_BYTES || table.len() > MAX_OVERLAYS * ENTRY_BYTES {
        let problem = format_args!(
            "the overlays are past the limit of {MAX_OVERLAYS}, or of {} MiB together",
            MAX_OVERLAY_BYTES >> 20
        );
        return Err(Error::new(ErrorKind::Limit, problem).in_file(table.name()));
    }
    Ok(overlays)
}
