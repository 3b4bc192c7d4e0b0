//! Files that are read in place of a game's own.
//!
//! A name stands for any file whose path ends in it, whether that is in a folder, an archive, a ROM
//! or one of a game's containers. [`Replacements::check`] then makes sure that it stood for exactly one.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Access, Input, Node, Source};
use crate::error::{Error, ErrorKind, Result};
use crate::text::{edit_distance, some_of};

/// Clones share the open files.
#[derive(Clone, Debug, Default)]
pub(crate) struct Replacements(Arc<[Replacement]>);

#[derive(Debug)]
struct Replacement {
    /// The name as it was given.
    name: String,
    /// The same name, as [`parts_of`] has it.
    parts: Vec<String>,
    file: Source,
}

/// Returns the parts of a path in small letters.
fn parts_of(path: &str) -> Vec<String> {
    let parts = path.split(['/', '\\']);
    let parts = parts.filter(|part| !matches!(*part, "" | "."));
    parts.map(str::to_lowercase).collect()
}

impl Replacements {
    /// Opens each file. `access` must replace nothing, since a file may be named like its original.
    pub(crate) fn open<'a>(
        given: impl Iterator<Item = (&'a str, &'a Input)>,
        access: &Access,
    ) -> Result<Self> {
        let open = |(name, input): (&str, &Input)| match (parts_of(name), input.open(access)?) {
            (parts, Node::File(file)) if !parts.is_empty() => Ok(Replacement {
                name: name.to_owned(),
                parts,
                file: Source::clone(&file),
            }),
            (_, Node::File(file)) => Err(Error::new(ErrorKind::Argument, "it replaces no name")
                .remedy("name one of the game's files, such as so/p_zombi.dat")
                .in_file(file.name())),
            (_, Node::Folder(folder)) => Err(Error::new(ErrorKind::Argument, "this is a folder")
                .remedy(format_args!("give one file in place of {name}"))
                .in_file(folder.name())),
        };
        Ok(Self(given.map(open).collect::<Result<_>>()?))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|it| it.name == name)
    }

    /// Returns what is read in place of the file with this path. Of two, the later counts.
    pub(super) fn file_for(&self, path: &str) -> Option<&Source> {
        let parts = parts_of(path);
        let found = self.0.iter().rfind(|it| parts.ends_with(&it.parts));
        found.map(|it| &it.file)
    }

    /// Returns where the bytes of `path` really are, if it is a replaced file or lies inside one.
    pub(crate) fn real_path(&self, path: &str) -> Option<String> {
        let slashes = path.rmatch_indices('/').map(|(at, _)| at);
        let mut ends = std::iter::once(path.len()).chain(slashes);
        ends.find_map(|end| {
            let file = self.file_for(&path[..end])?;
            Some(format!("{}{}", file.name(), &path[end..]))
        })
    }

    /// Makes an error about a replaced file name the file that was read.
    pub(crate) fn blame(&self, error: Error) -> Error {
        match error.file().and_then(|path| self.real_path(path)) {
            Some(path) => error.moved_to(&path),
            None => error,
        }
    }

    /// Fails unless each name is that of exactly one of `paths`, which are all the game's files.
    pub(crate) fn check(&self, paths: &BTreeSet<String>) -> Result<()> {
        let paths = Vec::from_iter(paths.iter().map(|path| (path, parts_of(path))));
        for Replacement { name, parts, .. } in self.0.iter() {
            let mut seen = BTreeSet::new();
            // One file on a disk may have been reached by two routes.
            let is_new = |&(path, parts): &(&String, &Vec<String>)| {
                let real = std::fs::canonicalize(path).map(|it| parts_of(&it.to_string_lossy()));
                seen.insert(real.unwrap_or_else(|_| parts.clone()))
            };
            let fitting = paths.iter().filter(|(_, path)| path.ends_with(parts));
            let fitting = fitting.map(|(path, parts)| (*path, parts)).filter(is_new);
            match &Vec::from_iter(fitting.map(|(path, _)| path.as_str()))[..] {
                [_] => {}
                [] => return Err(lacking(name, parts, paths.iter().map(|it| it.0.as_str()))),
                several => {
                    let problem = format_args!(
                        "\"{name}\" could mean {} of the game's files: {}",
                        several.len(),
                        some_of(several.iter().copied())
                    );
                    return Err(Error::new(ErrorKind::Argument, problem)
                        .remedy("give more of the path of the one to replace"));
                }
            }
        }
        Ok(())
    }
}

/// Suggests the end of a path that is most like the name, with as many parts as that has.
fn lacking<'a>(name: &str, parts: &[String], paths: impl Iterator<Item = &'a str>) -> Error {
    let wanted = parts.join("/");
    let end_of = |path: &'a str| {
        let slash = path.rmatch_indices(['/', '\\']).nth(parts.len() - 1);
        slash.map_or(path, |(at, _)| &path[at + 1..])
    };
    let distance = |end: &&str| edit_distance(&wanted, &parts_of(end).join("/"));
    let problem = format_args!("the game reads no file \"{name}\" that could be replaced");
    let error = Error::new(ErrorKind::NotFound, problem);
    match paths.map(end_of).min_by_key(distance) {
        Some(nearest) => error.remedy(format_args!("the nearest is \"{nearest}\"")),
        None => error,
    }
}
