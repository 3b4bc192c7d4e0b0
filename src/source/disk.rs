//! A file on a disk.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{self, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use super::access::Journal;
use super::file::{Store, read_error};
use crate::error::{Error, ErrorKind, Result};

pub(super) struct Disk {
    path: PathBuf,
    stamp: Stamp,
    /// The open handle, if one is held. It stays readable even if another file takes its name.
    held: Mutex<Option<File>>,
    /// The path by which the file is opened for each read when no handle is held. It does not
    /// depend on the current folder.
    absolute_path: PathBuf,
    journal: Journal,
}

/// The metadata that shows whether a file has changed.
#[derive(PartialEq, Eq)]
struct Stamp {
    len: u64,
    modified: Option<SystemTime>,
}

impl From<Metadata> for Stamp {
    fn from(metadata: Metadata) -> Self {
        Self {
            len: metadata.len(),
            modified: metadata.modified().ok(),
        }
    }
}

impl Disk {
    pub(super) fn open(path: &Path, journal: &Journal) -> Result<Self> {
        let failed = |error| Error::io(path.display(), &error);
        // Opening a pipe would wait for a writer, and a device has no end.
        if !fs::metadata(path).map_err(failed)?.is_file() {
            return Err(Error::new(ErrorKind::Io, "this is not a regular file"));
        }
        let file = File::open(path).map_err(failed)?;
        Ok(Self {
            path: path.to_owned(),
            stamp: file.metadata().map_err(failed)?.into(),
            // On Windows, an open handle would stop an editor from saving over the file.
            held: Mutex::new((!cfg!(windows)).then_some(file)),
            absolute_path: path::absolute(path).map_err(failed)?,
            journal: journal.clone(),
        })
    }

    pub(super) fn len(&self) -> u64 {
        self.stamp.len
    }
}

impl Store for Disk {
    /// Reads from the file. An error names the file on the disk, not the member that was being
    /// read.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.journal.note(&self.path);
        let read = self.read(offset, buffer);
        read.map_err(|error| error.in_file(self.path.display()))
    }

    fn close_between_reads(&self) {
        *self.held() = None;
    }
}

impl Disk {
    fn held(&self) -> MutexGuard<'_, Option<File>> {
        self.held.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        let mut read = |mut file: &File| -> io::Result<()> {
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(buffer)
        };
        match &*self.held() {
            Some(file) => read(file),
            None => {
                let file = File::open(&self.absolute_path).map_err(read_error)?;
                if self.stamp != file.metadata().map_err(read_error)?.into() {
                    let problem = "the file changed while it was open";
                    return Err(
                        Error::with_io_kind(io::ErrorKind::Other, problem).remedy("open it again")
                    );
                }
                read(&file)
            }
        }
        .map_err(read_error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_not_held_is_never_read_once_it_has_changed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("game");
        fs::write(&path, b"first").unwrap();
        let (disk, mut bytes) = (Disk::open(&path, &Journal::default()).unwrap(), [0; 3]);
        disk.close_between_reads();
        disk.read_at(2, &mut bytes).unwrap();
        assert_eq!(&bytes, b"rst");

        fs::write(&path, b"other").unwrap();
        let rewritten = File::options().write(true).open(&path).unwrap();
        rewritten.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        let error = disk.read_at(2, &mut bytes).unwrap_err().to_string();
        assert!(error.contains("changed while it was open"), "{error}");
    }
}
