//! A ROM's header: which game and build it is, and where its tables lie.

use super::layout::yaml_mappings;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::castlevania::memory::RAM;
use crate::formats::castlevania::title::Title;
use crate::formats::table;
use crate::options::Address;
use crate::source::{Reader, Source};

const HEADER_BYTES: u64 = 0x58;

/// An offset and a size in the ROM.
pub(super) type Span = (u64, u64);

pub struct Header {
    pub(super) title: Title,
    pub(super) code: String,
    /// The ROM's revision, or `None` if the unpacker did not keep it.
    pub(super) revision: Option<u8>,
    pub(super) main_address: Address,
    pub(super) spans: Spans,
}

/// Where the main program and the tables lie in a ROM. These mean nothing in an unpacked folder.
#[derive(Default)]
pub(super) struct Spans {
    pub main: Span,
    pub names: Span,
    pub allocations: Span,
    pub overlays: Span,
}

impl Header {
    pub(super) fn read(file: &Source) -> Result<Self> {
        let bytes = file.read("the ROM's header", 0, HEADER_BYTES)?;
        let reader = Reader::new(&bytes);
        let word = |offset| reader.at(offset).u32_le("the ROM's header");
        let span = |offset, size| Ok::<Span, Error>((word(offset)?.into(), word(size)?.into()));
        Ok(Self {
            title: Title::of(&bytes)
                .ok_or_else(|| Error::invalid("the ROM's title", 0, "is not a Castlevania's"))?,
            code: String::from_utf8_lossy(&bytes[0x0C..0x10]).into_owned(),
            revision: Some(bytes[0x1E]),
            main_address: Address(word(0x28)?),
            spans: Spans {
                main: span(0x20, 0x2C)?,
                names: span(0x40, 0x44)?,
                allocations: span(0x48, 0x4C)?,
                overlays: span(0x50, 0x54)?,
            },
        })
    }

    /// Returns the error for an unpacked ROM whose header file is empty or damaged.
    pub fn unnamed_game_error(file: &Source) -> Error {
        Error::new(
            ErrorKind::Invalid,
            "this header of an unpacked ROM names no game",
        )
        .remedy("unpack the ROM again")
        .in_file(file.name())
    }

    /// Reads the `header.yaml` that ds-rom writes.
    pub fn from_yaml(file: &Source) -> Result<Self> {
        let values = yaml_mappings(file)?.pop().unwrap_or_default();
        let [title, code] =
            ["title", "gamecode"].map(|key| values.get(key).map_or("", String::as_str));
        if title.is_empty() && code.is_empty() {
            return Err(Self::unnamed_game_error(file));
        }
        let Some(known) = Title::named(title.as_bytes(), Some(code.as_bytes())) else {
            let problem =
                format_args!("its title \"{title}\" and code \"{code}\" are not a Castlevania's");
            return Err(Error::new(ErrorKind::Unsupported, problem).in_file(file.name()));
        };
        Ok(Self {
            title: known,
            code: code.to_owned(),
            revision: values
                .get("rom_version")
                .and_then(|text| table::number(text)),
            main_address: Address(RAM.start),
            spans: Spans::default(),
        })
    }
}
