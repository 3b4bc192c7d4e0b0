//! Where a path leads once its links are followed.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Linux gives up after this many links too.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// A file is put in this place by renaming. It need not exist yet, and is not a link.
    File(PathBuf),
    /// A device, a pipe or an open descriptor is written to directly, and never replaced.
    Stream,
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(found) if !found.is_file() => return Ok(Self::Stream),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        let end = followed(path)?;
        Ok(match is_descriptor(&end) {
            true => Self::Stream,
            false => Self::File(end),
        })
    }
}

/// Follows links as far as a place that need not exist, or as far as an open descriptor.
pub(super) fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Some(name) = path.file_name() else {
            return Ok(path.canonicalize().unwrap_or(path));
        };
        // Some drives on Windows have no canonical paths.
        let folder = folder_of(&path);
        let place = folder.canonicalize().unwrap_or(folder.into()).join(name);
        match fs::read_link(&place) {
            Ok(next) if !is_descriptor(&place) => path = folder_of(&place).join(next),
            _ => return Ok(place),
        }
    }
    Err(io::Error::other("its links go round in a loop"))
}

fn is_descriptor(place: &Path) -> bool {
    let folder = folder_of(place);
    folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
}

/// Returns the number of this process's descriptor that `path` names, such as 1 for `/dev/stdout`.
#[doc(hidden)]
pub fn descriptor_of(path: &Path) -> Option<u32> {
    let place = followed(path).ok().filter(|place| is_descriptor(place))?;
    let is_own = |own: &str| fs::canonicalize(own).is_ok_and(|own| place.starts_with(own));
    let number = place.file_name()?.to_str()?.parse().ok();
    number.filter(|_| is_own("/dev/fd") || is_own("/proc/self"))
}

/// A descriptor may be a log that is open for appending, so what it holds stays.
pub(super) fn write_to_stream(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut options = OpenOptions::new();
    options.write(true).append(path.is_file());
    options.open(path)?.write_all(bytes)
}

/// Finds out whether a folder takes a new file, by writing one that leaves no trace.
pub(super) fn probe(folder: &Path) -> io::Result<()> {
    tempfile::tempfile_in(folder)?.write_all(&[0])
}

pub(super) fn folder_of(path: &Path) -> &Path {
    let named = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    named.unwrap_or(Path::new("."))
}
