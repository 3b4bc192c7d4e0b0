//! Temporary files, and how they take their places.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

/// A finished file that lies beside its target.
pub(super) struct Staged {
    temporary: TempPath,
    /// As it was given, for messages.
    path: PathBuf,
    target: PathBuf,
}

/// A file in its place, and what was there before.
struct Placed {
    target: PathBuf,
    earlier: Option<TempPath>,
}

impl Staged {
    /// `None` for a device or a pipe, which is written to at once, and must not be replaced by a file.
    pub(super) fn write(path: &Path, bytes: &[u8]) -> io::Result<Option<Self>> {
        let earlier = fs::metadata(path).ok();
        if earlier.as_ref().is_some_and(|found| !found.is_file()) {
            return fs::write(path, bytes).map(|()| None);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        // The crate's own way of creating the file would leave it readable by its owner alone.
        let (mut file, temporary) = beside(&target, |path| File::create_new(path))?.into_parts();
        if let Some(earlier) = earlier {
            // Some file systems have no permissions to keep.
            file.set_permissions(earlier.permissions()).ok();
        }
        file.write_all(bytes)?;
        match file.sync_data() {
            Err(error) if !is_unsupported(&error) => Err(error),
            _ => Ok(Some(Self {
                temporary,
                path: path.to_owned(),
                target,
            })),
        }
    }

    fn place(self, may_be_undone: bool) -> io::Result<Placed> {
        let Self {
            temporary, target, ..
        } = self;
        // FAT and some network shares have no links.
        let keep = |spare: &Path| match fs::hard_link(&target, spare) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                copy_to_new(&target, spare)
            }
            linked => linked,
        };
        let earlier = (may_be_undone && target.exists()).then(|| beside(&target, keep));
        let earlier = earlier.transpose()?.map(NamedTempFile::into_temp_path);
        rename(temporary, &target)?;
        Ok(Placed { target, earlier })
    }
}

/// If one cannot take its place, those before it give theirs back.
pub(super) fn place_all(files: Vec<Staged>) -> Result<(), (PathBuf, io::Error)> {
    let (count, mut placed) = (files.len(), Vec::new());
    for file in files {
        let path = file.path.clone();
        match file.place(placed.len() + 1 < count) {
            Ok(file) => placed.push(file),
            Err(error) => {
                placed.into_iter().for_each(Placed::undo);
                return Err((path, error));
            }
        }
    }
    Ok(())
}

impl Placed {
    /// It cannot report a failure of its own, since one is already being reported.
    fn undo(self) {
        _ = match self.earlier {
            Some(earlier) => rename(earlier, &self.target),
            None => fs::remove_file(&self.target),
        };
    }
}

fn beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    (tempfile::Builder::new().prefix(".retrocel-")).make_in(folder_of(target), make)
}

fn copy_to_new(from: &Path, to: &Path) -> io::Result<()> {
    let mut copy = File::create_new(to)?;
    let copied = File::open(from).and_then(|mut file| io::copy(&mut file, &mut copy));
    copied.map(drop).inspect_err(|_| _ = fs::remove_file(to))
}

/// tempfile's own `persist` fails on Windows for a path of 260 characters, and for a target that a
/// reader has open.
fn rename(mut temporary: TempPath, target: &Path) -> io::Result<()> {
    fs::rename(&temporary, target)?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// Some file systems cannot be asked to flush, such as macOS's network shares.
fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = [libc::ENOTSUP, libc::ENOTTY];
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let codes = [1, 50];
    matches!(
        error.kind(),
        io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput
    ) || error
        .raw_os_error()
        .is_some_and(|code| codes.contains(&code))
}

pub(super) fn folder_of(path: &Path) -> &Path {
    let named = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    named.unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn when_the_last_cannot_take_its_place_the_others_are_as_they_were() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new, blocked] = ["old", "new", "blocked"].map(|name| folder.path().join(name));
        fs::write(&old, "earlier").unwrap();
        let staged =
            [&old, &new, &blocked].map(|path| Staged::write(path, b"later").unwrap().unwrap());
        fs::create_dir(&blocked).unwrap();

        assert_eq!(place_all(staged.into()).unwrap_err().0, blocked);
        assert_eq!(fs::read_to_string(old).unwrap(), "earlier");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}
