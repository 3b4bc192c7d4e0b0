//! A game's files: in a cartridge image, or in a folder that was unpacked from one.

use std::collections::HashMap;
use std::ops::Range;

use super::header::{Header, Span};
use super::layout::{Layout, yaml_mappings};
use super::names::read_names;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::memory::words;
use crate::formats::table;
use crate::source::{Folder, Reader, Source};

/// The largest allocation table. File ids have 16 bits, and each takes 8 bytes.
const MAX_ALLOCATION_BYTES: u64 = 8 << 16;
/// The most overlays, about twice as many as the largest of the games has.
const MAX_OVERLAYS: usize = 256;
/// The limit on all overlays together: the size of a whole retail cartridge. Entries may share a
/// file, so the ROM's own size does not bound the total.
const MAX_OVERLAY_BYTES: u64 = 64 << 20;

/// One entry of the overlay table.
pub(super) struct Overlay {
    pub id: u32,
    pub range: Range<u32>,
    pub is_compressed: bool,
    file_id: u32,
    /// The overlay's path, if ds-rom's list gives one.
    path: Option<String>,
}

pub struct Storage {
    pub(super) header: Header,
    medium: Medium,
}

enum Medium {
    Cartridge(Box<Cartridge>),
    Extracted(Folder, &'static Layout),
}

struct Cartridge {
    rom: Source,
    /// Each file's offset and size, by file id.
    spans: Vec<Span>,
    /// Each file's id, by lower-case path.
    ids: HashMap<String, u16>,
}

impl Cartridge {
    fn member(&self, name: &str, (offset, len): Span) -> Result<Source> {
        self.rom
            .inner_file(name.trim_start_matches('/'), offset, len)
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
        let (offset, len) = header.spans.allocations;
        let allocations = rom.read(
            "the allocation table",
            offset,
            len.min(MAX_ALLOCATION_BYTES),
        )?;
        let edges: Vec<_> = words(&allocations).map(u64::from).collect();
        let spans = edges.as_chunks().0.iter();
        let spans = spans.map(|&[start, end]| (start, end.saturating_sub(start)));
        let (offset, len) = header.spans.names;
        let names = rom.read("the name table", offset, len)?;
        let medium = Medium::Cartridge(Box::new(Cartridge {
            spans: spans.collect(),
            ids: read_names(&Reader::with_base(&names, offset))?,
            rom,
        }));
        Ok(Self { header, medium })
    }

    pub fn extracted(folder: Folder) -> Result<Self> {
        let (layout, header) =
            Layout::of(&folder)?.ok_or_else(|| missing_file("with the ROM's header"))?;
        let read = if layout.uses_yaml() {
            Header::from_yaml
        } else {
            Header::read
        };
        Ok(Self {
            header: read(&header)?,
            medium: Medium::Extracted(folder, layout),
        })
    }

    pub(super) fn kind(&self) -> &'static str {
        match self.medium {
            Medium::Cartridge(_) => "ROM",
            Medium::Extracted(..) => "extracted folder",
        }
    }

    /// Returns a warning if files run past the ROM's end. Ordinary trimming drops only padding.
    pub(super) fn truncation_warning(&self) -> Option<Warning> {
        let Medium::Cartridge(cartridge) = &self.medium else {
            return None;
        };
        let Cartridge { rom, spans, .. } = &**cartridge;
        let is_lost = |&&(offset, len): &&Span| len > 0 && offset + len > rom.len();
        let count = spans.iter().filter(is_lost).count();
        (count > 0).then(|| {
            Warning::skipped(format_args!(
                "the ROM is truncated: {count} of its files pass its end"
            ))
        })
    }

    pub(super) fn main_program(&self) -> Result<Source> {
        match &self.medium {
            // A ROM names neither its program nor its overlays, so use the names that unpackers
            // give.
            Medium::Cartridge(cartridge) => cartridge.member("arm9.bin", self.header.spans.main),
            Medium::Extracted(folder, layout) => required(folder, layout.main_program),
        }
    }

    pub(super) fn overlays(&self) -> Result<Vec<Overlay>> {
        let table = match &self.medium {
            Medium::Cartridge(cartridge) => {
                cartridge.member("the overlay table", self.header.spans.overlays)
            }
            Medium::Extracted(folder, layout) => required(folder, layout.overlay_table),
        }?;
        let overlays = match self.medium {
            Medium::Extracted(_, layout) if layout.uses_yaml() => yaml_overlays(&table),
            _ => stored_overlays(&table),
        }?;
        let bytes: u64 = overlays
            .iter()
            .map(|overlay| overlay.range.len() as u64)
            .sum();
        if bytes > MAX_OVERLAY_BYTES || overlays.len() > MAX_OVERLAYS {
            let problem = format_args!(
                "the overlays are past the limit of {MAX_OVERLAYS}, or of {} MiB together",
                MAX_OVERLAY_BYTES >> 20
            );
            return Err(Error::new(ErrorKind::Limit, problem).in_file(table.name()));
        }
        Ok(overlays)
    }

    pub(super) fn overlay(&self, overlay: &Overlay) -> Result<Source> {
        match &self.medium {
            Medium::Cartridge(cartridge) => {
                cartridge.file(&format!("overlay9_{}", overlay.id), overlay.file_id)
            }
            Medium::Extracted(folder, layout) => {
                let paths = (overlay.path.clone())
                    .map_or_else(|| (layout.overlay)(overlay.id), |path| vec![path]);
                let found = paths.iter().find_map(|path| folder.file(path).transpose());
                found.unwrap_or_else(|| Err(missing_file(&paths[0])))
            }
        }
    }

    /// Returns a file's id, or `None` if it is absent. An unpacked folder keeps no ids.
    pub(super) fn file_id(&self, path: &str) -> Option<u16> {
        match &self.medium {
            Medium::Cartridge(cartridge) => cartridge.ids.get(&path.to_lowercase()).copied(),
            Medium::Extracted(..) => None,
        }
    }

    /// Returns the name that messages use for the file with this path, without opening it.
    pub(super) fn name_of(&self, path: &str) -> String {
        match &self.medium {
            Medium::Cartridge(cartridge) => format!("{}{path}", cartridge.rom.name()),
            Medium::Extracted(folder, layout) => {
                let inside = format!("{}{path}", layout.files);
                format!("{}/{}", folder.name(), inside.trim_start_matches('/'))
            }
        }
    }

    pub(super) fn has_file(&self, path: &str) -> bool {
        match &self.medium {
            Medium::Cartridge(_) => self.file_id(path).is_some(),
            Medium::Extracted(folder, layout) => {
                !matches!(folder.file(&format!("{}{path}", layout.files)), Ok(None))
            }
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
            Medium::Extracted(folder, layout) => {
                required(folder, &format!("{}{path}", layout.files))
            }
        }
    }
}

fn stored_overlays(table: &Source) -> Result<Vec<Overlay>> {
    const ENTRY_BYTES: u64 = 32;
    const IS_COMPRESSED: u32 = 1 << 24;
    let fields: Vec<_> = words(&table.peek(0, (MAX_OVERLAYS as u64 + 1) * ENTRY_BYTES)?).collect();
    let overlay = |&[id, address, size, _, _, _, file_id, flags]: &[u32; 8]| Overlay {
        id,
        range: address..address.saturating_add(size),
        is_compressed: flags & IS_COMPRESSED != 0,
        file_id,
        path: None,
    };
    Ok(fields.as_chunks().0.iter().map(overlay).collect())
}

/// Reads ds-rom's list of overlays. That tool stores each overlay decompressed, even if the list
/// says that the ROM's was compressed.
fn yaml_overlays(list: &Source) -> Result<Vec<Overlay>> {
    let entries = yaml_mappings(list)?
        .into_iter()
        .filter(|values| values.contains_key("id"));
    let overlay = |values: HashMap<String, String>| {
        let number = |key: &str| {
            values
                .get(key)
                .and_then(|text| table::number::<u32>(text))
                .ok_or_else(|| {
                    let problem = format_args!("overlay {} has no number for {key}", values["id"]);
                    Error::new(ErrorKind::Invalid, problem)
                        .remedy("unpack the ROM again")
                        .in_file(list.name())
                })
        };
        let address = number("base_address")?;
        Ok(Overlay {
            id: number("id")?,
            range: address..address.saturating_add(number("code_size")?),
            is_compressed: false,
            file_id: 0,
            path: values
                .get("file_name")
                .map(|name| format!("arm9_overlays/{name}")),
        })
    };
    entries.map(overlay).collect()
}

fn required(folder: &Folder, path: &str) -> Result<Source> {
    folder.file(path)?.ok_or_else(|| missing_file(path))
}

fn missing_file(path: &str) -> Error {
    Error::new(
        ErrorKind::Missing,
        format_args!("the folder has no file {path}"),
    )
    .remedy("extract the ROM again, or open the ROM itself")
}
