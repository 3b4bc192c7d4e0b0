//! Works out which files belong to a sheet or a folder of frames.
//!
//! The user chooses the name of the JSON, but not how many pages or frames come with it. So a
//! numbered file is replaced or removed only if the earlier JSON of that name lists it.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use same_file::is_same_file;
use serde::Deserialize;

use super::names::{is_frame, is_further_page, page_path, possible_manifests};
use super::protection::is_retrocel_output;
use super::{Format, SOFTWARE};
use crate::{Error, ErrorKind, Result};

pub(super) const SAVED_BY_ANOTHER_PROGRAM: &str =
    "this would be replaced, and another program saved it";

pub(super) fn conflict_error(path: &Path, problem: &str) -> Error {
    Error::new(ErrorKind::Io, problem)
        .in_file(path.display())
        .remedy("move that away, or choose another path for the output")
}

/// The keys of our JSON that name other files.
#[derive(Deserialize)]
struct Document {
    meta: Meta,
}

#[derive(Deserialize)]
struct Meta {
    app: String,
    pages: Vec<Page>,
    /// PixiJS has a JSON for each further page.
    #[serde(default)]
    related_multi_packs: Vec<String>,
}

#[derive(Deserialize)]
struct Page {
    image: String,
}

/// Returns the files that the JSON at `path` lists, or `None` if retrocel did not write it.
fn listed(path: &Path, json: impl Read) -> Option<Vec<PathBuf>> {
    let Document { meta } = serde_json::from_reader(BufReader::new(json)).ok()?;
    let pages = meta.pages.into_iter().map(|page| page.image);
    let names = pages.chain(meta.related_multi_packs);
    let is_plain = |name: &String| Path::new(name).file_name().is_some_and(|it| it == &**name);
    let paths = names.filter(is_plain).map(|name| path.with_file_name(name));
    (meta.app == SOFTWARE).then(|| paths.collect())
}

fn listed_on_disk(path: &Path) -> HashSet<PathBuf> {
    // Opening a pipe would wait for a writer.
    let file = path.is_file().then(|| File::open(path).ok()).flatten();
    let paths = file.and_then(|file| listed(path, file));
    paths.into_iter().flatten().collect()
}

/// The JSON of a sheet or a folder of frames that is about to be saved.
pub(super) struct Manifest<'a> {
    pub path: &'a Path,
    pub format: Format,
}

impl<'a> Manifest<'a> {
    /// Finds the JSON among the files of an export.
    pub fn among(files: &[(&'a Path, &[u8])]) -> Option<Self> {
        files.iter().find_map(|&(path, bytes)| {
            let first = listed(path, bytes)?.into_iter().next()?;
            let format = match first == page_path(path, 0, "png") {
                true => Format::Sheet,
                false => Format::Frames,
            };
            Some(Self { path, format })
        })
    }

    fn is_numbered(&self, path: &Path) -> bool {
        match self.format {
            Format::Frames => is_frame(path),
            _ => is_further_page(self.path, path),
        }
    }

    /// Checks that `paths` would replace neither a file of another export, nor a numbered file that
    /// is not this export's own. `is_kept` says whether a file would lose nothing by being
    /// replaced.
    pub fn check<'p>(
        &self,
        paths: impl IntoIterator<Item = &'p Path>,
        is_kept: impl Fn(&Path) -> bool,
    ) -> Result<()> {
        let earlier = listed_on_disk(self.path);
        for path in paths.into_iter().filter(|&path| path != self.path) {
            let is_in_the_way = || {
                let is_there = fs::symlink_metadata(path).is_ok();
                let is_own =
                    || earlier.contains(path) && (!path.is_file() || is_retrocel_output(path));
                self.is_numbered(path) && is_there && !is_own() && !is_kept(path)
            };
            let problem = match self.other_owner(path) {
                Some(owner) => format!("this belongs to the export {}", owner.display()),
                None if !is_in_the_way() => continue,
                None if earlier.contains(path) => SAVED_BY_ANOTHER_PROGRAM.to_owned(),
                None => format!(
                    "this would be replaced, and no earlier {} lists it",
                    self.path.display()
                ),
            };
            return Err(conflict_error(path, &problem));
        }
        Ok(())
    }

    /// Returns the earlier export's pages or frames that `written` does not replace. A file that
    /// the user has since edited, or turned into a link, is theirs and is not returned.
    pub fn leftovers(&self, written: &HashSet<&Path>) -> Vec<PathBuf> {
        let is_left_over = |path: &PathBuf| {
            !written.contains(&**path)
                && self.is_numbered(path)
                && fs::symlink_metadata(path).is_ok_and(|found| found.is_file())
                && is_retrocel_output(path)
                && self.other_owner(path).is_none()
        };
        let earlier = listed_on_disk(self.path).into_iter();
        earlier.filter(is_left_over).collect()
    }

    /// Returns the JSON of another export that lists `path`.
    fn other_owner(&self, path: &Path) -> Option<PathBuf> {
        possible_manifests(path).into_iter().find(|other| {
            other != self.path
                && other.is_file()
                && !is_same_file(other, self.path).unwrap_or(false)
                && listed_on_disk(other).contains(path)
        })
    }
}
