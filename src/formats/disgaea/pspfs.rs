//! The directory of `SUBDATA.DAT` and `DATA.DAT`.

use std::collections::BTreeMap;
use std::ops::Range;

use super::offsets::clipped_member;
use super::{near_miss, until_nul};
use crate::error::Result;
use crate::source::{Reader, Source};

const SIGNATURE: &[u8] = b"PSPFS_V1";
const HEADER_BYTES: u64 = 16;
const ENTRY_BYTES: u64 = 52;
const PSP_ENTRY_BYTES: u64 = 32;

pub(super) fn is_pspfs(file: &Source) -> Result<bool> {
    Ok(file.peek(0, SIGNATURE.len() as u64)? == SIGNATURE)
}

/// The entries that hold sprites. If a name occurs twice, the first entry is used.
#[derive(Default)]
pub(super) struct Directory {
    pub start: Option<Source>,
    /// The `ANMnn.DAT` archives, by number.
    pub scenes: BTreeMap<u8, Source>,
}

impl Directory {
    /// Reads the directory. A directory of Disgaea 2 or in the PSP's layout is refused as
    /// unsupported.
    pub(super) fn read(file: &Source) -> Result<Self> {
        let header = file.read("PSPFS header", 0, HEADER_BYTES)?;
        let count = Reader::new(&header).at(8).u32_le("PSPFS entry count")?;
        let is_psp = has_psp_entries(file, count)?;
        let entry_bytes = if is_psp { PSP_ENTRY_BYTES } else { ENTRY_BYTES };
        let table = file.read(
            "PSPFS directory",
            HEADER_BYTES,
            entry_bytes * u64::from(count),
        )?;
        let mut reader = Reader::with_base(&table, HEADER_BYTES);
        let mut directory = Self::default();
        for _ in 0..count {
            let entry = if is_psp {
                Entry::read_psp(&mut reader)
            } else {
                Entry::read(&mut reader)
            }?;
            if entry.name.eq_ignore_ascii_case(b"ANMPACK.DAT") {
                return Err(near_miss::sequel().in_file(file.name()));
            }
            directory.add(file, &entry)?;
        }
        match is_psp {
            true => Err(near_miss::psp().in_file(file.name())),
            false => Ok(directory),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.start.is_none() && self.scenes.is_empty()
    }

    fn add(&mut self, file: &Source, entry: &Entry<'_>) -> Result<()> {
        let member = |name: &str| clipped_member(file, name, &entry.range);
        if entry.name.eq_ignore_ascii_case(b"START.DAT") && self.start.is_none() {
            self.start = Some(member("START.DAT")?);
        }
        if let Some(number) = entry.scene().filter(|n| !self.scenes.contains_key(n)) {
            let scene = member(&format!("ANM{number:02}.DAT"))?;
            self.scenes.insert(number, scene);
        }
        Ok(())
    }
}

struct Entry<'a> {
    name: &'a [u8],
    range: Range<u64>,
}

impl<'a> Entry<'a> {
    fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let name = reader.bytes("entry name", 40)?;
        reader.skip("unpacked size", 4)?;
        Self::with_range(name, reader)
    }

    fn read_psp(reader: &mut Reader<'a>) -> Result<Self> {
        Self::with_range(reader.bytes("entry name", 24)?, reader)
    }

    fn with_range(name: &'a [u8], reader: &mut Reader<'a>) -> Result<Self> {
        let size = u64::from(reader.u32_le("entry size")?);
        let offset = u64::from(reader.u32_le("entry offset")?);
        Ok(Self {
            name: until_nul(name).trim_ascii(),
            range: offset..offset + size,
        })
    }

    /// Returns the number in a name such as `ANM07.DAT`.
    fn scene(&self) -> Option<u8> {
        let name: [u8; 9] = self.name.try_into().ok()?;
        let name = name.map(|byte| byte.to_ascii_uppercase());
        match name.strip_prefix(b"ANM")?.strip_suffix(b".DAT")? {
            &[tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => Some((tens - b'0') * 10 + (ones - b'0')),
            _ => None,
        }
    }
}

/// Returns whether the first entry leads to data only when it is read in the PSP's shorter layout.
fn has_psp_entries(file: &Source, count: u32) -> Result<bool> {
    let first = file.peek(HEADER_BYTES, ENTRY_BYTES)?;
    let leads_to_data = |entry: Result<Entry<'_>>, entry_bytes: u64| {
        entry.is_ok_and(|Entry { range, .. }| {
            range.start >= HEADER_BYTES + entry_bytes * u64::from(count) && range.end <= file.len()
        })
    };
    Ok(
        leads_to_data(Entry::read_psp(&mut Reader::new(&first)), PSP_ENTRY_BYTES)
            && !leads_to_data(Entry::read(&mut Reader::new(&first)), ENTRY_BYTES),
    )
}
