//! The name table of a DS ROM.

use std::collections::HashMap;

use crate::error::{Error, Result};
use crate::source::Reader;

const ROOT_ID: u16 = 0xF000;
const IS_DIRECTORY: u8 = 0x80;
/// The most entries in a table. Ids have 16 bits, so a table that yields more must repeat itself.
const MAX_ENTRIES: u32 = 1 << 16;
/// The longest directory path, far longer than any that the games' own records can hold.
const MAX_PATH_BYTES: usize = 256;

/// Returns each file's id, keyed by its lower-case path, such as `/so/p_bat.dat`.
pub(super) fn read_names(table: &Reader<'_>) -> Result<HashMap<String, u16>> {
    let mut ids = HashMap::new();
    let mut entry_count = 0;
    let mut directories = vec![(ROOT_ID, String::new())];
    while let Some((directory, prefix)) = directories.pop() {
        let mut record = table.at(8 * usize::from(directory.wrapping_sub(ROOT_ID)));
        let mut entries = table.at(record.u32_le("a directory's entries")? as usize);
        let mut next_id = record.u16_le("a directory's first file id")?;
        while let length @ 1.. = entries.u8("a directory entry")? {
            entry_count += 1;
            if entry_count > MAX_ENTRIES {
                let fault = "leads to more entries than a ROM can hold";
                return Err(Error::invalid("the name table", table.offset(), fault));
            }
            let name = entries.bytes("a file's name", (length & !IS_DIRECTORY).into())?;
            let path = format!("{prefix}/{}", String::from_utf8_lossy(name).to_lowercase());
            if length & IS_DIRECTORY == 0 {
                ids.entry(path).or_insert(next_id);
                next_id = next_id.wrapping_add(1);
            } else if path.len() <= MAX_PATH_BYTES {
                directories.push((entries.u16_le("a directory's id")?, path));
            } else {
                let fault = "nests too deeply, or inside itself";
                return Err(Error::invalid("a directory", entries.offset(), fault));
            }
        }
    }
    Ok(ids)
}
