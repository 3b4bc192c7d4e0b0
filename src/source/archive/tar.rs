//! Tar files, whose members are plain ranges.

use super::kind::Kind;
use super::unit::{Cursor, failure};
use super::{Members, damaged};
use crate::error::Result;
use crate::source::{Source, Store};

/// Its headers are all that listing it reads. This is room for some 60,000 files.
const HEADERS_MIB: u64 = 32;

/// The same bytes, one container deeper.
struct Whole(Source);

impl Store for Whole {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.0.read_into(offset, buffer)
    }
}

pub(super) fn members(file: &Source) -> Result<Members> {
    let refused = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::QuotaExceeded => damaged(
            Kind::Tar,
            format_args!("its headers are past the limit of {HEADERS_MIB} MiB"),
        ),
        _ => failure(Kind::Tar, error, &file.access().limits),
    };
    let (cursor, inside) = (
        Cursor::new(file),
        file.unpacked(Whole(file.clone()), file.len())?,
    );
    cursor.ration(HEADERS_MIB << 20);
    let mut members = Vec::new();
    for entry in tar::Archive::new(cursor)
        .entries_with_seek()
        .map_err(refused)?
    {
        let entry = entry.map_err(refused)?;
        if entry.header().entry_type().is_file() {
            let path = String::from_utf8_lossy(&entry.path_bytes())
                .trim_start_matches("./")
                .to_owned();
            let source = inside.member(&path, entry.raw_file_position(), entry.size())?;
            members.push((path, source));
        }
    }
    Ok(members)
}
