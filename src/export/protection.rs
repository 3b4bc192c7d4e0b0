//! The inputs that no output may replace.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use same_file::{Handle, is_same_file};
use walkdir::WalkDir;

use super::SOFTWARE;

/// Every format that we write names its maker within this many bytes. A PNG's palette comes first.
const SIGNED_WITHIN: u64 = 1200;

/// How many entries of an input folder are searched for a link to the output.
const MOST_ENTRIES: usize = 100_000;

#[derive(Clone, Debug, Default)]
pub(super) struct Inputs {
    paths: Vec<PathBuf>,
    pub has_standard_input: bool,
}

impl Inputs {
    pub fn add(&mut self, input: PathBuf) {
        // A path may go on inside an archive, which is then the file to keep.
        let archive = input.ancestors().find(|outer| outer.is_file());
        self.paths.push(archive.unwrap_or(&input).to_owned());
    }

    /// `file` must be a regular file, since opening a pipe would wait.
    pub fn contains(&self, file: &Path) -> bool {
        let is_it = |input: &PathBuf| match input.is_dir() {
            true => !is_ours(file) && holds(input, file),
            false => input.is_file() && is_same_file(input, file).unwrap_or(false),
        };
        let is_redirected = || match (Handle::stdin(), Handle::from_path(file)) {
            (Ok(input), Ok(file)) => input == file,
            _ => false,
        };
        self.paths.iter().any(is_it) || (self.has_standard_input && is_redirected())
    }
}

/// Returns whether this regular file is a picture or an export that retrocel made.
pub(super) fn is_ours(file: &Path) -> bool {
    let mut head = Vec::new();
    let read = File::open(file).and_then(|file| file.take(SIGNED_WITHIN).read_to_end(&mut head));
    let is_our_format = [&b"\x89PNG"[..], b"GIF", b"{", b"[gd_resource", b"-- "]
        .iter()
        .any(|magic| head.starts_with(magic));
    read.is_ok() && is_our_format && String::from_utf8_lossy(&head).contains(SOFTWARE)
}

/// Returns whether `file` lies in `folder`, or something there links to it.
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
