//! A zip as a folder whose members are inflated only as far as they are read.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use zip::ZipArchive;
use zip::result::ZipError;

use super::{Allowance, Folder, Source, Store};
use crate::error::{Error, ErrorKind, Result};

/// Enough to recognise any file, and to read the directory of a huge one, without inflating it all.
const HEAD_BYTES: u64 = 64 * 1024;
/// The zip reader keeps its whole directory in memory. This is room for some 60,000 files.
const DIRECTORY_MIB: u64 = 8;
/// Entries with longer paths are left out, since each member's name repeats those around it.
const PATH_BYTES: usize = 512;

pub(crate) fn open(file: &Source, allowance: &Allowance) -> Result<Folder> {
    let zip = read_directory(file).map_err(|error| error.in_file(file.name()))?;
    let directory = zip.metadata();
    let archive = Arc::new(Mutex::new(Archive { zip, head: None }));
    let mut files = Vec::new();
    for index in 0..directory.len() {
        let entry = directory.entry(index).map_err(damaged)?;
        if entry.is_file() && entry.name_raw().len() <= PATH_BYTES {
            let path = String::from_utf8_lossy(entry.name_raw()).into_owned();
            let member = Member {
                archive: Arc::clone(&archive),
                index,
                len: entry.size(),
                allowance: allowance.clone(),
                whole: OnceLock::new(),
            };
            let source = file.member(&path, 0, 0)?.unpacked(member, entry.size())?;
            files.push((path, source));
        }
    }
    Ok(Folder::of_files(file.name(), files, &allowance.limits))
}

fn read_directory(file: &Source) -> Result<ZipArchive<BufReader<Cursor>>> {
    let ration = Arc::new(AtomicU64::new(DIRECTORY_MIB << 20));
    let cursor = Cursor {
        file: file.clone(),
        position: 0,
        ration: Arc::clone(&ration),
    };
    let zip = ZipArchive::new(BufReader::new(cursor)).map_err(|error| match error {
        ZipError::Io(error) if error.kind() == io::ErrorKind::QuotaExceeded => {
            damaged(format_args!(
                "it is cut short, or its directory is past the limit of {DIRECTORY_MIB} MiB"
            ))
        }
        ZipError::Io(error) => error.downcast().unwrap_or_else(damaged),
        other => damaged(other),
    })?;
    ration.store(u64::MAX, Relaxed);
    Ok(zip)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::Invalid,
        format_args!("the zip cannot be read ({cause})"),
    )
    .remedy("unpack it with another program, or download it again")
}

struct Archive {
    zip: ZipArchive<BufReader<Cursor>>,
    /// The head of the member that was read last, and its index.
    head: Option<(usize, Vec<u8>)>,
}

struct Member {
    archive: Arc<Mutex<Archive>>,
    index: usize,
    len: u64,
    allowance: Allowance,
    /// Inflated by the first read past the head.
    whole: OnceLock<Result<Vec<u8>>>,
}

impl Member {
    fn inflate(&self, archive: &mut Archive, len: u64) -> Result<Vec<u8>> {
        let entry = archive.zip.by_index(self.index).map_err(damaged)?;
        // Asking for a byte past the end makes the reader compare checksums.
        let asked = if len == self.len { len + 1 } else { len };
        let mut bytes = Vec::with_capacity(asked as usize);
        entry.take(asked).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() as u64 != len {
            return Err(damaged(
                "a member's size differs from the one in the directory",
            ));
        }
        Ok(bytes)
    }

    fn inflate_whole(&self, archive: &mut Archive) -> Result<Vec<u8>> {
        let limits = &self.allowance.limits;
        limits.check_member("this member of the zip", self.len)?;
        self.allowance.keep(self.len)?;
        self.inflate(archive, self.len)
    }
}

impl Store for Member {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let end = offset + buffer.len() as u64;
        let archive = &mut *self.archive.lock().unwrap_or_else(PoisonError::into_inner);
        let bytes = if end > HEAD_BYTES || matches!(self.whole.get(), Some(Ok(_))) {
            let whole = self.whole.get_or_init(|| self.inflate_whole(archive));
            whole.as_ref().map_err(Error::clone)?
        } else {
            let head = match archive.head.take() {
                Some((index, head)) if index == self.index => head,
                _ => self.inflate(archive, self.len.min(HEAD_BYTES))?,
            };
            &archive.head.insert((self.index, head)).1
        };
        buffer.copy_from_slice(&bytes[offset as usize..end as usize]);
        Ok(())
    }
}

/// A [`Source`] as the stream that the zip reader wants.
struct Cursor {
    file: Source,
    position: u64,
    /// How many more bytes it may read.
    ration: Arc<AtomicU64>,
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self
            .file
            .len()
            .saturating_sub(self.position)
            .min(buffer.len() as u64);
        let spend = |left: u64| left.checked_sub(len);
        if self.ration.fetch_update(Relaxed, Relaxed, spend).is_err() {
            return Err(io::ErrorKind::QuotaExceeded.into());
        }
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
