//! Where each unpacker puts the parts of a ROM.

use std::collections::HashMap;

use saphyr_parser::{Event, Parser};

use crate::error::{Error, ErrorKind, Result};
use crate::source::{Folder, Source};

/// Longer than any list of overlays.
const LONGEST_YAML: u64 = 1 << 20;

/// Paths within an unpacked folder.
pub struct Layout {
    pub header: &'static str,
    pub(super) main_program: &'static str,
    pub(super) overlay_table: &'static str,
    /// The paths that an overlay may have, by its id.
    pub(super) overlay: fn(u32) -> Vec<String>,
    /// Where `/so/` and the rest lie.
    pub(super) files: &'static str,
}

/// DSVEdit, ndstool by custom, CrystalTile2 and ds-rom.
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
    /// The layout whose header this folder has, and that header.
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

    /// Whether some unpacker gives its header file this name.
    pub fn is_header_name(name: &str) -> bool {
        let mut names = LAYOUTS
            .iter()
            .filter_map(|layout| layout.header.rsplit('/').next());
        names.any(|known| known.eq_ignore_ascii_case(name))
    }

    /// ds-rom describes the header and the overlays in place of copying their tables.
    pub fn is_described(&self) -> bool {
        self.header.ends_with(".yaml")
    }
}

/// The plain values of each mapping in a YAML file, however deep, with inner ones first.
pub(super) fn yaml_mappings(file: &Source) -> Result<Vec<HashMap<String, String>>> {
    let bytes = file.peek(0, LONGEST_YAML)?;
    let text = String::from_utf8_lossy(&bytes);
    // Each open mapping has its values so far, and a key that waits for one. A list has neither.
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
