//! Files that appear whole or not at all, and never over an input.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use same_file::is_same_file;
use walkdir::WalkDir;

use super::staging::{self, Staged, folder_of};
use super::{SOFTWARE, frames};
use crate::{Error, ErrorKind, Result};

/// Every format that we write names its maker within this many bytes. A PNG's palette comes first.
const SIGNED_WITHIN: u64 = 1200;

/// How many entries of an input folder are searched for a link to the output.
const MOST_ENTRIES: usize = 100_000;

/// Writes files whole or not at all, and never over an input that it was told of.
///
/// ```no_run
/// use retrocel::export::Saver;
///
/// let saver = Saver::new().protect("games/ALFRED");
/// saver.save("notes.txt", b"hello")?;
/// assert!(saver.save("games/ALFRED/ALFRED.1", b"").is_err());
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Saver {
    inputs: Vec<PathBuf>,
}

impl Saver {
    /// A saver that knows of no input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses to replace this file, under any name, or any file in this folder other than a
    /// picture or an export that this library made.
    pub fn protect(mut self, input: impl Into<PathBuf>) -> Self {
        let input = input.into();
        // A path may go on inside an archive, which is then the file to keep.
        let archive = input.ancestors().find(|outer| outer.is_file());
        self.inputs.push(archive.unwrap_or(&input).to_owned());
        self
    }

    /// Writes one file. A link is followed, and a device or a pipe is written to directly.
    ///
    /// # Errors
    /// If `path` is an input or cannot be written. What was there is then unchanged.
    pub fn save(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        self.save_together(&[(path, bytes)])
    }

    /// Writes files that belong together: all take their places, or none does.
    ///
    /// # Errors
    /// As for [`Saver::save`].
    pub fn save_together(&self, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<()> {
        let files: Vec<(&Path, &[u8])> = files
            .iter()
            .map(|(path, bytes)| (path.as_ref(), bytes.as_ref()))
            .collect();
        files.iter().try_for_each(|(path, _)| self.check(path))?;
        let staged = files
            .iter()
            .map(|&(path, bytes)| {
                Staged::write(path, bytes).map_err(|error| unwritten(path, &error))
            })
            .collect::<Result<Vec<_>>>()?;
        staging::place_all(staged.into_iter().flatten().collect())
            .map_err(|(path, error)| unwritten(&path, &error))
    }

    /// Writes a folder of frames. It is made if it is not there, and the frames of an earlier,
    /// longer export go, so that none is taken for a part of this one.
    ///
    /// # Errors
    /// As for [`Saver::save`].
    pub fn save_frames(
        &self,
        folder: impl AsRef<Path>,
        files: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
    ) -> Result<()> {
        let (folder, is_new) = (folder.as_ref(), !folder.as_ref().is_dir());
        if is_new {
            fs::create_dir(folder).map_err(|error| unwritten(folder, &error))?;
        }
        self.save_together(files)
            .inspect_err(|_| _ = is_new && fs::remove_dir(folder).is_ok())?;
        let written: HashSet<&Path> = files.iter().map(|(path, _)| path.as_ref()).collect();
        let is_stale = |path: &PathBuf| {
            !written.contains(&**path)
                && frames::is_frame(path)
                && is_ours(path)
                && !self.is_input(path)
        };
        let found = fs::read_dir(folder).into_iter().flatten().flatten();
        (found.map(|entry| entry.path()).filter(is_stale))
            .try_for_each(|path| fs::remove_file(&path).map_err(|error| unwritten(&path, &error)))
    }

    /// Finds out early, before any long work, whether `path` would be refused.
    ///
    /// # Errors
    /// If it is an input, a folder or read-only, or if its folder does not exist.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let problem = match fs::metadata(path) {
            Err(_) if !folder_of(path).is_dir() => "its folder does not exist",
            Ok(found) if found.is_dir() => "this is a folder",
            Ok(found) if found.is_file() && self.is_input(path) => {
                "this is an input, and inputs are never overwritten"
            }
            Ok(found) if found.permissions().readonly() => "this file is read-only",
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Io, problem)
            .in_file(path.display())
            .remedy("choose another path for the output"))
    }

    fn is_input(&self, file: &Path) -> bool {
        self.inputs.iter().any(|input| {
            if input.is_dir() {
                !is_ours(file) && holds(input, file)
            } else {
                input.is_file() && is_same_file(input, file).unwrap_or(false)
            }
        })
    }
}

fn is_ours(file: &Path) -> bool {
    let mut head = Vec::new();
    let read = File::open(file).and_then(|file| file.take(SIGNED_WITHIN).read_to_end(&mut head));
    let is_our_format = [&b"\x89PNG"[..], b"GIF", b"{", b"[gd_resource", b"-- "]
        .iter()
        .any(|magic| head.starts_with(magic));
    read.is_ok() && is_our_format && String::from_utf8_lossy(&head).contains(SOFTWARE)
}

/// Whether `file` lies in `folder`, or something there links to it.
fn holds(folder: &Path, file: &Path) -> bool {
    if let (Ok(folder), Ok(file)) = (folder.canonicalize(), file.canonicalize())
        && file.starts_with(folder)
    {
        return true;
    }
    let entries = WalkDir::new(folder).follow_links(true).into_iter();
    let mut files = entries
        .take(MOST_ENTRIES)
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    files.any(|entry| is_same_file(entry.path(), file).unwrap_or(false))
}

fn unwritten(path: &Path, error: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format_args!("cannot be written: {error}")).in_file(path.display())
}
