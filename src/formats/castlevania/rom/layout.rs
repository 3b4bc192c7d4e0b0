//! Says where each unpacking tool puts the contents of a ROM.

use std::collections::HashMap;

use saphyr_parser::{Event, Parser};

use crate::error::{Error, ErrorKind, Result};
use crate::source::{Folder, Source};

/// The most bytes to read from a YAML file, which is more than any list of overlays needs.
const MAX_YAML_BYTES: u64 = 1 << 20;

/// Paths within an unpacked folder.
pub struct Layout {
    pub header: &'static str,
    pub(super) main_program: &'static str,
    pub(super) overlay_table: &'static str,
    /// Returns the paths that the overlay with a given id may have.
    pub(super) overlay: fn(u32) -> Vec<String>,
    /// The folder that holds `/so/` and the game's other data folders.
    pub(super) files: &'static str,
}

/// The layouts of DSVEdit, ndstool (by convention), CrystalTile2 and ds-rom, in that order.
static LAYOUTS: [Layout; 4] = [
    Layout {
        header: "ftc/ndsheader.bin",
        main_program: "ftc/arm9.bin",
        overlay_table: "ftc/arm9_overlay_table.bin",
        overlay: |id| vec![format!("ftc/overlay9_{id}")],
        files: "",
    },
    Layout {
        header: "header.bin",
        main_program: "arm9.bin",
        overlay_table: "y9.bin",
        overlay: |id| {
            ["overlay", "overlays"]
                .map(|folder| format!("{folder}/overlay_{id:04}.bin"))
                .into()
        },
        files: "data",
    },
    Layout {
        header: "FSI.CT/ndsheader.bin",
        main_program: "FSI.CT/arm9.bin",
        overlay_table: "FSI.CT/arm9ovltable.bin",
        overlay: |id| vec![format!("FSI.CT/overlay9_{id:04}.bin")],
        files: "",
    },
    Layout {
        header: "header.yaml",
        main_program: "arm9/arm9.bin",
        overlay_table: "arm9_overlays/overlays.yaml",
        overlay: |id| vec![format!("arm9_overlays/ov{id:03}.bin")],
        files: "files",
    },
];

impl Layout {
    /// Returns the layout whose header file this folder has, and that file.
    pub fn of(folder: &Folder) -> Result<Option<(&'static Self, Source)>> {
        let with_header = |layout: &'static Self| {
            Some(
                folder
                    .file(layout.header)
                    .transpose()?
                    .map(|file| (layout, file)),
            )
        };
        LAYOUTS.iter().find_map(with_header).transpose()
    }

    pub fn has_program(&self, folder: &Folder) -> Result<bool> {
        Ok(folder.file(self.main_program)?.is_some())
    }

    /// Returns whether some unpacker gives its header file this name.
    pub fn is_header_name(name: &str) -> bool {
        let mut names = LAYOUTS
            .iter()
            .filter_map(|layout| layout.header.rsplit('/').next());
        names.any(|known| known.eq_ignore_ascii_case(name))
    }

    /// Returns whether the header and the overlay table are YAML, as ds-rom writes them, rather
    /// than copies of the ROM's bytes.
    pub fn uses_yaml(&self) -> bool {
        self.header.ends_with(".yaml")
    }
}

/// Returns the scalar entries of every mapping in a YAML file, at any depth, inner mappings first.
pub(super) fn yaml_mappings(file: &Source) -> Result<Vec<HashMap<String, String>>> {
    let bytes = file.peek(0, MAX_YAML_BYTES)?;
    let text = String::from_utf8_lossy(&bytes);
    // Each open mapping holds its entries so far, and any key that awaits its value. An open
    // sequence is `None`.
    let mut open: Vec<Option<(HashMap<_, _>, Option<String>)>> = Vec::new();
    let mut closed = Vec::new();
    for event in Parser::new_from_str(text.trim_start_matches('\u{FEFF}')) {
        let (event, _) = event.map_err(|error| {
            Error::new(
                ErrorKind::Invalid,
                format_args!("this is not YAML: {error}"),
            )
            .remedy("unpack the ROM again")
            .in_file(file.name())
        })?;
        if let Some(Some((values, waiting))) = open.last_mut() {
            match (&event, waiting.take()) {
                (Event::Scalar(key, ..), None) => *waiting = Some(key.to_string()),
                (Event::Scalar(value, ..), Some(key)) => _ = values.insert(key, value.to_string()),
                _ => {}
            }
        }
        match event {
            Event::MappingStart(..) => open.push(Some(Default::default())),
            Event::SequenceStart(..) => open.push(None),
            Event::MappingEnd | Event::SequenceEnd => {
                closed.extend(open.pop().flatten().map(|(values, _)| values))
            }
            _ => {}
        }
    }
    Ok(closed)
}
