//! Writes outputs to temporary files, and then renames them into place.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::destination::folder_of;

/// A change to one file that is ready to be made.
pub(super) struct Change {
    /// The finished file, which lies beside its target. `None` means that the target is removed.
    temporary: Option<TempPath>,
    /// The path as it was given, for messages.
    path: PathBuf,
    target: PathBuf,
}

/// A change that has been made, with a backup of the file that was there before.
struct Applied {
    target: PathBuf,
    earlier: Option<TempPath>,
}

impl Change {
    /// Writes and flushes `bytes` beside `target`, which is where `path` leads.
    pub fn stage(path: &Path, target: PathBuf, bytes: &[u8]) -> io::Result<Self> {
        // tempfile's own way of creating the file would leave it readable only by its owner.
        let (mut file, temporary) =
            temporary_beside(&target, |path| File::create_new(path))?.into_parts();
        if let Ok(earlier) = fs::metadata(&target) {
            // Some file systems have no permissions to keep.
            file.set_permissions(earlier.permissions()).ok();
        }
        file.write_all(bytes)?;
        match file.sync_data() {
            Err(error) if !is_unsupported(&error) => Err(error),
            _ => Ok(Self {
                temporary: Some(temporary),
                path: path.to_owned(),
                target,
            }),
        }
    }

    pub fn removal(path: PathBuf) -> Self {
        Self {
            temporary: None,
            target: path.clone(),
            path,
        }
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    fn apply(self, may_be_undone: bool) -> io::Result<Applied> {
        let Self {
            temporary, target, ..
        } = self;
        // FAT and some network shares have no hard links, so the backup may have to be a copy.
        let keep = |backup: &Path| match fs::hard_link(&target, backup) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                copy_to_new(&target, backup)
            }
            linked => linked,
        };
        let earlier = (may_be_undone && target.exists()).then(|| temporary_beside(&target, keep));
        let earlier = earlier.transpose()?.map(NamedTempFile::into_temp_path);
        match temporary {
            Some(temporary) => rename(temporary, &target)?,
            None => fs::remove_file(&target)?,
        }
        Ok(Applied { target, earlier })
    }
}

/// Applies the changes in order. If one cannot be made, or `check_interrupt` fails before it, the
/// earlier ones are undone.
pub(super) fn apply_all(
    changes: Vec<Change>,
    check_interrupt: impl Fn() -> io::Result<()>,
) -> Result<(), (PathBuf, io::Error)> {
    let (count, mut applied) = (changes.len(), Vec::new());
    for change in changes {
        let path = change.path.clone();
        match check_interrupt().and_then(|()| change.apply(applied.len() + 1 < count)) {
            Ok(change) => applied.push(change),
            Err(error) => {
                applied.into_iter().for_each(Applied::undo);
                return Err((path, error));
            }
        }
    }
    Ok(())
}

impl Applied {
    /// Restores what was there before. A failure is ignored, since another error is already being
    /// reported.
    fn undo(self) {
        _ = match self.earlier {
            Some(earlier) => rename(earlier, &self.target),
            None => fs::remove_file(&self.target),
        };
    }
}

fn temporary_beside<T>(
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

/// Renames `temporary` to `target`. tempfile's own `persist` fails on Windows for a path of 260
/// characters, and for a target that a reader has open.
fn rename(mut temporary: TempPath, target: &Path) -> io::Result<()> {
    fs::rename(&temporary, target)?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// Returns whether `error` means that the file system cannot be asked to flush, as with macOS's
/// network shares.
fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = [libc::ENOTSUP, libc::ENOTTY];
    // These are ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let codes = [1, 50];
    matches!(
        error.kind(),
        io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput
    ) || error
        .raw_os_error()
        .is_some_and(|code| codes.contains(&code))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn when_the_last_cannot_take_its_place_the_others_are_as_they_were() {
        let folder = tempfile::tempdir().unwrap();
        let [gone, old, new, blocked] =
            ["gone", "old", "new", "blocked"].map(|name| folder.path().join(name));
        fs::write(&gone, "left over").unwrap();
        fs::write(&old, "earlier").unwrap();
        let stage = |path: &PathBuf| Change::stage(path, path.clone(), b"later").unwrap();
        let mut changes = vec![Change::removal(gone.clone())];
        changes.extend([&old, &new, &blocked].map(stage));
        fs::create_dir(&blocked).unwrap();

        assert_eq!(apply_all(changes, || Ok(())).unwrap_err().0, blocked);
        assert_eq!(fs::read_to_string(gone).unwrap(), "left over");
        assert_eq!(fs::read_to_string(old).unwrap(), "earlier");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    }
}
