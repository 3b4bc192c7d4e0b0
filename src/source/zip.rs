//! A zip as a folder whose members are inflated only as far as they are read.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use zip::ZipArchive;

use super::{Folder, Source, Store};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;

/// Enough to recognise any file, and to read the directory of a huge one, without inflating it all.
const HEAD_BYTES: u64 = 64 * 1024;

type Archive = Arc<Mutex<ZipArchive<BufReader<Cursor>>>>;

pub(crate) fn open(file: &Source, limits: &Limits) -> Result<Folder> {
    let failed = |error| damaged(error).in_file(file.name());
    let cursor = Cursor {
        file: file.clone(),
        position: 0,
    };
    let mut archive = ZipArchive::new(BufReader::new(cursor)).map_err(failed)?;
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(failed)?;
        if entry.is_file() {
            let path = String::from_utf8_lossy(entry.name_raw()).into_owned();
            entries.push((index, path, entry.size()));
        }
    }
    let archive = Arc::new(Mutex::new(archive));
    let as_file = |(index, path, len): (usize, String, u64)| {
        let archive = Arc::clone(&archive);
        let member = Member {
            archive,
            index,
            len,
            limits: *limits,
            inflated: Mutex::default(),
        };
        let source = file.member(&path, 0, 0)?.unpacked(member, len)?;
        Ok((path, source))
    };
    let files = entries.into_iter().map(as_file).collect::<Result<_>>()?;
    Ok(Folder::of_files(file.name(), files, limits))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::Invalid,
        format_args!("the zip cannot be read ({cause})"),
    )
    .remedy("unpack it with another program, or download it again")
}

struct Member {
    archive: Archive,
    index: usize,
    len: u64,
    limits: Limits,
    /// Nothing, the head, or all of it.
    inflated: Mutex<Vec<u8>>,
}

impl Member {
    fn inflate(&self, len: u64) -> Result<Vec<u8>> {
        self.limits.check_member("this member of the zip", len)?;
        let mut archive = self.archive.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = archive.by_index(self.index).map_err(damaged)?;
        // Asking for a byte past the end makes the reader compare checksums.
        let asked = if len == self.len { len + 1 } else { len };
        let mut bytes = Vec::new();
        entry.take(asked).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() as u64 != len {
            return Err(damaged(
                "a member's size differs from the one in the directory",
            ));
        }
        Ok(bytes)
    }
}

impl Store for Member {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let end = offset + buffer.len() as u64;
        let mut inflated = self.inflated.lock().unwrap_or_else(PoisonError::into_inner);
        if end > inflated.len() as u64 {
            let wanted = if end <= HEAD_BYTES {
                self.len.min(HEAD_BYTES)
            } else {
                self.len
            };
            *inflated = self.inflate(wanted)?;
        }
        buffer.copy_from_slice(&inflated[offset as usize..end as usize]);
        Ok(())
    }
}

/// A [`Source`] as the stream that the zip reader wants.
struct Cursor {
    file: Source,
    position: u64,
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self
            .file
            .len()
            .saturating_sub(self.position)
            .min(buffer.len() as u64);
        if len > 0 {
            let wanted = &mut buffer[..len as usize];
            self.file
                .read_into(self.position, wanted)
                .map_err(io::Error::other)?;
            self.position += len;
        }
        Ok(len as usize)
    }
}

impl Seek for Cursor {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(change) => self.position.checked_add_signed(change),
            SeekFrom::End(change) => self.file.len().checked_add_signed(change),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
