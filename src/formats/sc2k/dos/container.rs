//! Reads `SC2000.DAT`, `.TIL` and `.URK` files: a directory of names and little-endian offsets,
//! followed by the members.

use crate::error::{Error, Result};
use crate::source::Source;

const NAME_BYTES: usize = 12;
const ENTRY_BYTES: usize = 16;

pub(super) struct Container {
    file: Source,
    directory: Vec<u8>,
}

impl Container {
    /// Returns the directory's length, if the file could be a container. There is no signature, but
    /// the first member's offset is also the directory's length.
    pub(super) fn directory_len(file: &Source) -> Result<Option<u64>> {
        let head = file.peek(0, ENTRY_BYTES as u64)?;
        let Some((name, offset)) = head.first_chunk().map(split) else {
            return Ok(None);
        };
        let is_name = !name.is_empty() && name.iter().all(u8::is_ascii_graphic);
        Ok((is_name && offset > 0 && offset % ENTRY_BYTES as u64 == 0).then_some(offset))
    }

    /// Returns whether the first entry is a DOS file name in capitals. Many files start with a word
    /// and a number, but few pass this test.
    pub(super) fn starts_with_a_file_name(file: &Source) -> Result<bool> {
        let head = file.peek(0, ENTRY_BYTES as u64)?;
        let (name, _) = head.first_chunk().map(split).unwrap_or_default();
        let parts = Vec::from_iter(name.split(|&byte| byte == b'.').map(<[u8]>::len));
        Ok(matches!(parts[..], [1..=8, 1..=3]) && !name.iter().any(u8::is_ascii_lowercase))
    }

    pub(super) fn read(file: &Source, directory_len: u64) -> Result<Self> {
        Ok(Self {
            file: file.clone(),
            directory: file.read("the directory", 0, directory_len)?,
        })
    }

    /// Opens the first member with this name, ignoring case. A member that starts past the end of
    /// the file is an error.
    pub(super) fn member(&self, wanted: &str) -> Option<Result<Source>> {
        let entries = self.directory.as_chunks().0.iter().map(split);
        let mut entries = entries.take_while(|(name, _)| !name.is_empty());
        let (_, start) = entries.find(|(name, _)| name.eq_ignore_ascii_case(wanted.as_bytes()))?;
        let file_end = self.file.len();
        if start > file_end {
            let lost = Error::truncated(format_args!("member {wanted}"), start);
            return Some(Err(lost.in_file(self.file.name())));
        }
        let next = entries.next().map(|(_, next)| next);
        let end = next.filter(|next| (start..file_end).contains(next));
        Some((self.file).inner_file(wanted, start, end.unwrap_or(file_end) - start))
    }
}

/// Splits an entry into its name and offset. A name that fills its field has no zero after it.
fn split(entry: &[u8; ENTRY_BYTES]) -> (&[u8], u64) {
    let [ref name @ .., a, b, c, d] = *entry;
    let len = name
        .iter()
        .position(|&byte| byte == 0)
        .unwrap_or(NAME_BYTES);
    (&name[..len], u32::from_le_bytes([a, b, c, d]).into())
}
