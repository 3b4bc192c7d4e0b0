//! The inputs that no output may replace.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use same_file::{Handle, is_same_file};
use walkdir::WalkDir;

use super::SOFTWARE;
use crate::source::possible_ancestors;

/// The outputs that [`is_retrocel_output`] recognises have retrocel's name within this many bytes.
/// In a PNG, the palette comes before the name.
const SIGNATURE_BYTES: u64 = 1200;

/// How many entries of an input folder are searched for a link to the output.
const MAX_ENTRIES: usize = 100_000;

#[derive(Clone, Debug, Default)]
pub(super) struct Inputs {
    paths: Vec<PathBuf>,
    pub has_standard_input: bool,
    /// The files and the folders among `paths`. This and `in_folders` are computed once, so that a
    /// job's cost does not grow with its inputs times its outputs. Both are behind pointers because
    /// the released `Saver` has no interior mutability of its own.
    files_and_folders: Arc<OnceLock<(Files, Vec<PathBuf>)>>,
    in_folders: Arc<OnceLock<Files>>,
}

/// A set of files, keyed by the lower-case name that each has once links are followed.
#[derive(Clone, Debug, Default)]
struct Files(HashMap<String, Vec<PathBuf>>);

impl Files {
    fn new(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let mut files = Self::default();
        for path in paths {
            files.0.entry(real_name(&path)).or_default().push(path);
        }
        files
    }

    fn contains(&self, file: &Path) -> bool {
        let is_it = |it: &PathBuf| it.is_file() && is_same_file(it, file).unwrap_or(false);
        match self.may_have_other_names(file) {
            true => self.0.values().flatten().any(is_it),
            false => self
                .0
                .get(&real_name(file))
                .is_some_and(|it| it.iter().any(is_it)),
        }
    }

    #[cfg(unix)]
    fn may_have_other_names(&self, file: &Path) -> bool {
        use std::os::unix::fs::MetadataExt;
        file.metadata().is_ok_and(|it| it.nlink() > 1)
    }

    /// Returns whether to look for `file` under other names. Hard links cannot be counted on this
    /// platform, so they are looked for only among a few files. Replacing a hard link would leave
    /// the input unchanged anyway.
    #[cfg(not(unix))]
    fn may_have_other_names(&self, _: &Path) -> bool {
        self.0.len() <= 64
    }
}

fn real_name(path: &Path) -> String {
    let real = path
        .is_symlink()
        .then(|| path.canonicalize().ok())
        .flatten();
    let name = real.as_deref().unwrap_or(path).file_name();
    name.unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Inputs {
    pub fn add(&mut self, input: PathBuf) {
        // A path may continue inside an archive, and then the archive is the file to protect.
        let archive = possible_ancestors(&input).find(|outer| outer.is_file());
        self.paths.push(archive.unwrap_or(&input).to_owned());
        (self.files_and_folders, self.in_folders) = Default::default();
    }

    /// Returns whether `file` is protected. `file` must be a regular file, because opening a pipe
    /// would block.
    pub fn contains(&self, file: &Path) -> bool {
        let (files, folders) = self.files_and_folders.get_or_init(|| {
            let (folders, files): (Vec<_>, Vec<_>) =
                self.paths.iter().cloned().partition(|it| it.is_dir());
            (Files::new(files), folders)
        });
        let is_in_folder = || {
            let linked = || Files::new(folders.iter().flat_map(|folder| files_under(folder)));
            folders.iter().any(|folder| lies_in(folder, file))
                || self.in_folders.get_or_init(linked).contains(file)
        };
        let is_redirected = || match (Handle::stdin(), Handle::from_path(file)) {
            (Ok(input), Ok(file)) => input == file,
            _ => false,
        };
        files.contains(file)
            || (!folders.is_empty() && !is_retrocel_output(file) && is_in_folder())
            || (self.has_standard_input && is_redirected())
    }
}

/// Returns whether this regular file is a picture or an export that retrocel made.
pub(super) fn is_retrocel_output(file: &Path) -> bool {
    let mut head = Vec::new();
    let read = File::open(file).and_then(|file| file.take(SIGNATURE_BYTES).read_to_end(&mut head));
    let is_our_format = [&b"\x89PNG"[..], b"GIF", b"{", b"[gd_resource", b"-- "]
        .iter()
        .any(|magic| head.starts_with(magic));
    read.is_ok() && is_our_format && String::from_utf8_lossy(&head).contains(SOFTWARE)
}

fn lies_in(folder: &Path, file: &Path) -> bool {
    let (folder, file) = (folder.canonicalize(), file.canonicalize());
    matches!((folder, file), (Ok(folder), Ok(file)) if file.starts_with(&folder))
}

/// Returns the files under `folder`, including those that its links lead to.
fn files_under(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = WalkDir::new(folder).follow_links(true).into_iter();
    let files = entries
        .take(MAX_ENTRIES)
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    files.map(|entry| entry.into_path())
}
