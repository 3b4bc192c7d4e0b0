//! The inputs that no output may replace.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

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
    /// These are made once, so that a job's cost does not grow with its inputs times its outputs.
    /// They lie behind pointers because the released `Saver` has no cell of its own.
    sorted: Arc<OnceLock<(Files, Vec<PathBuf>)>>,
    in_folders: Arc<OnceLock<Files>>,
}

/// Files by the name that they have once links are followed, in lower case.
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

    /// Hard links cannot be counted here, so they are looked for only among a few files. Replacing
    /// one would leave the input as it is.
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
        // A path may go on inside an archive, which is then the file to keep.
        let archive = input.ancestors().find(|outer| outer.is_file());
        self.paths.push(archive.unwrap_or(&input).to_owned());
        (self.sorted, self.in_folders) = Default::default();
    }

    /// `file` must be a regular file, since opening a pipe would wait.
    pub fn contains(&self, file: &Path) -> bool {
        let (files, folders) = self.sorted.get_or_init(|| {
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
            || (!folders.is_empty() && !is_ours(file) && is_in_folder())
            || (self.has_standard_input && is_redirected())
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

fn lies_in(folder: &Path, file: &Path) -> bool {
    let (folder, file) = (folder.canonicalize(), file.canonicalize());
    matches!((folder, file), (Ok(folder), Ok(file)) if file.starts_with(&folder))
}

/// Returns the files in `folder`, with those that links there lead to.
fn files_under(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = WalkDir::new(folder).follow_links(true).into_iter();
    let files = entries
        .take(MOST_ENTRIES)
        .flatten()
        .filter(|entry| entry.file_type().is_file());
    files.map(|entry| entry.into_path())
}
