//! A game's files: in a cartridge image, or in the folder that DSVEdit extracts from one.

use std::collections::HashMap;

use super::names::read_names;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::memory::{RAM, words};
use crate::formats::castlevania::title::Title;
use crate::options::Address;
use crate::source::{Folder, Reader, Source};

pub const EXTRACTED_HEADER: &str = "ftc/ndsheader.bin";
const HEADER_BYTES: u64 = 0x58;
/// File ids have 16 bits, and each has 8 bytes in the allocation table.
const MAX_ALLOCATION_BYTES: u64 = 8 << 16;

/// An offset and a size in the ROM.
type Span = (u64, u64);

pub(super) struct Header {
    pub title: Title,
    pub code: String,
    pub revision: u8,
    pub main_address: Address,
    main: Span,
    names: Span,
    allocations: Span,
    overlays: Span,
}

impl Header {
    fn read(file: &Source) -> Result<Self> {
        let bytes = file.read("the ROM's header", 0, HEADER_BYTES)?;
        let reader = Reader::new(&bytes);
        let word = |offset| reader.at(offset).u32_le("the ROM's header");
        let span = |offset, size| Ok::<Span, Error>((word(offset)?.into(), word(size)?.into()));
        Ok(Self {
            title: Title::of(&bytes)
                .ok_or_else(|| Error::invalid("the ROM's title", 0, "is not a Castlevania's"))?,
            code: String::from_utf8_lossy(&bytes[0x0C..0x10]).into_owned(),
            revision: bytes[0x1E],
            main_address: Address(word(0x28)?),
            main: span(0x20, 0x2C)?,
            names: span(0x40, 0x44)?,
            allocations: span(0x48, 0x4C)?,
            overlays: span(0x50, 0x54)?,
        })
    }
}

pub struct Storage {
    pub(super) header: Header,
    medium: Medium,
}

enum Medium {
    Cartridge(Cartridge),
    Extracted(Folder),
}

struct Cartridge {
    rom: Source,
    /// By file id.
    spans: Vec<Span>,
    /// By lower-case path.
    ids: HashMap<String, u16>,
}

impl Cartridge {
    fn member(&self, name: &str, (offset, len): Span) -> Result<Source> {
        self.rom.member(name.trim_start_matches('/'), offset, len)
    }

    fn file(&self, name: &str, id: u32) -> Result<Source> {
        let span = self.spans.get(id as usize).ok_or_else(|| {
            let problem = format_args!("{name} has file id {id}, outside the allocation table");
            Error::new(ErrorKind::Invalid, problem).remedy("dump the ROM again")
        })?;
        self.member(name, *span)
    }
}

impl Storage {
    pub fn cartridge(rom: Source) -> Result<Self> {
        let header = Header::read(&rom)?;
        let (offset, len) = header.allocations;
        let allocations = rom.read(
            "the allocation table",
            offset,
            len.min(MAX_ALLOCATION_BYTES),
        )?;
        let edges: Vec<_> = words(&allocations).map(u64::from).collect();
        let spans = edges.as_chunks().0.iter();
        let spans = spans.map(|&[start, end]| (start, end.saturating_sub(start)));
        let (offset, len) = header.names;
        let names = rom.read("the name table", offset, len)?;
        let medium = Medium::Cartridge(Cartridge {
            spans: spans.collect(),
            ids: read_names(&Reader::based(&names, offset))?,
            rom,
        });
        Ok(Self { header, medium })
    }

    pub fn extracted(folder: Folder) -> Result<Self> {
        Ok(Self {
            header: Header::read(&required(&folder, EXTRACTED_HEADER)?)?,
            medium: Medium::Extracted(folder),
        })
    }

    pub(super) fn kind(&self) -> &'static str {
        match self.medium {
            Medium::Cartridge(_) => "ROM",
            Medium::Extracted(_) => "extracted folder",
        }
    }

    /// Trimming a ROM drops only padding; this tells when more is gone.
    pub(super) fn lost_files(&self) -> Option<Warning> {
        let Medium::Cartridge(Cartridge { rom, spans, .. }) = &self.medium else {
            return None;
        };
        let is_lost = |&&(offset, len): &&Span| len > 0 && offset + len > rom.len();
        let count = spans.iter().filter(is_lost).count();
        (count > 0).then(|| {
            Warning::skipped(format_args!(
                "the ROM is truncated: {count} of its files pass its end"
            ))
        })
    }

    pub(super) fn main_program(&self) -> Result<Vec<u8>> {
        let file = match &self.medium {
            Medium::Cartridge(cartridge) => cartridge.member("the main program", self.header.main),
            Medium::Extracted(folder) => required(folder, "ftc/arm9.bin"),
        };
        file?.peek(0, RAM.len() as u64)
    }

    pub(super) fn overlay_table(&self) -> Result<Source> {
        match &self.medium {
            Medium::Cartridge(cartridge) => {
                cartridge.member("the overlay table", self.header.overlays)
            }
            Medium::Extracted(folder) => required(folder, "ftc/arm9_overlay_table.bin"),
        }
    }

    pub(super) fn overlay(&self, id: u32, file_id: u32) -> Result<Source> {
        match &self.medium {
            Medium::Cartridge(cartridge) => cartridge.file(&format!("overlay {id}"), file_id),
            Medium::Extracted(folder) => required(folder, &format!("ftc/overlay9_{id}")),
        }
    }

    /// `None` in a folder, which keeps no ids.
    pub(super) fn file_id(&self, path: &str) -> Option<u16> {
        match &self.medium {
            Medium::Cartridge(cartridge) => cartridge.ids.get(&path.to_lowercase()).copied(),
            Medium::Extracted(_) => None,
        }
    }

    pub(super) fn has_file(&self, path: &str) -> bool {
        match &self.medium {
            Medium::Cartridge(_) => self.file_id(path).is_some(),
            Medium::Extracted(folder) => !matches!(folder.file(path), Ok(None)),
        }
    }

    pub(super) fn file(&self, path: &str) -> Result<Source> {
        match &self.medium {
            Medium::Cartridge(cartridge) => {
                let id = self.file_id(path).ok_or_else(|| {
                    Error::new(
                        ErrorKind::Missing,
                        format_args!("the ROM has no file {path}"),
                    )
                })?;
                cartridge.file(path, id.into())
            }
            Medium::Extracted(folder) => required(folder, path),
        }
    }
}

fn required(folder: &Folder, path: &str) -> Result<Source> {
    folder.file(path)?.ok_or_else(|| {
        Error::new(
            ErrorKind::Missing,
            format_args!("the folder has no file {path}"),
        )
        .remedy("extract the ROM again, or open the ROM itself")
    })
}
