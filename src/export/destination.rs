//! Finds where an output path leads once its symbolic links are followed.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The limit on a chain of links, which is the same as Linux's.
const MAX_LINKS: usize = 40;

pub(super) enum Destination {
    /// A regular file, which is put in place by renaming. The path need not exist yet, and is not a
    /// link.
    File(PathBuf),
    /// A device, a pipe or an open descriptor, which is written to directly and never replaced.
    Stream,
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(found) if !found.is_file() => return Ok(Self::Stream),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        let end = resolve_links(path)?;
        Ok(match is_descriptor(&end) {
            true => Self::Stream,
            false => Self::File(end),
        })
    }
}

/// Follows symbolic links until it reaches an open descriptor, or a path that is not a link. That
/// path need not exist.
pub(super) fn resolve_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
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

/// Returns the number of the descriptor of this process that `path` names, such as 1 for
/// `/dev/stdout`.
#[doc(hidden)]
pub fn descriptor_of(path: &Path) -> Option<u32> {
    let place = resolve_links(path)
        .ok()
        .filter(|place| is_descriptor(place))?;
    let is_own = |own: &str| fs::canonicalize(own).is_ok_and(|own| place.starts_with(own));
    let number = place.file_name()?.to_str()?.parse().ok();
    number.filter(|_| is_own("/dev/fd") || is_own("/proc/self"))
}

/// Writes to a device, a pipe or a descriptor. A descriptor may be a log that is open for
/// appending, so a regular file keeps its contents.
pub(super) fn write_to_stream(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut options = OpenOptions::new();
    options.write(true).append(path.is_file());
    options.open(path)?.write_all(bytes)
}

/// Checks that a file can be created in `folder`, by writing a temporary one that leaves no trace.
pub(super) fn probe(folder: &Path) -> io::Result<()> {
    tempfile::tempfile_in(folder)?.write_all(&[0])
}

pub(super) fn folder_of(path: &Path) -> &Path {
    let named = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    named.unwrap_or(Path::new("."))
}
