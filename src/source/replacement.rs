//! Files that are read in place of a game's own.
//!
//! A name matches any file whose path ends in it, whether that file is in a folder, an archive, a
//! ROM or one of a game's containers. [`Replacements::check`] then verifies that each name matched
//! exactly one file.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Access, Input, Node, Source};
use crate::error::{Error, ErrorKind, Result};
use crate::text::{abbreviated_list, edit_distance};

/// The longest name that can be replaced. Each name is compared with every path that the game reads.
const MAX_NAME_BYTES: usize = 1024;

/// The replacement files for one game. Clones share the open files.
#[derive(Clone, Debug, Default)]
pub(crate) struct Replacements(Arc<[Replacement]>);

#[derive(Debug)]
struct Replacement {
    /// The name as it was given.
    name: String,
    /// The name's components, as [`components_of`] returns them.
    parts: Vec<String>,
    file: Source,
}

/// Returns the components of a path in lower case.
fn components_of(path: &str) -> Vec<String> {
    let parts = path.split(['/', '\\']);
    let parts = parts.filter(|part| !matches!(*part, "" | "."));
    parts.map(str::to_lowercase).collect()
}

impl Replacements {
    /// Opens each replacement file. `access` must have no replacements of its own, because a
    /// replacement may have the same name as its original.
    pub(crate) fn open<'a>(
        given: impl Iterator<Item = (&'a str, &'a Input)>,
        access: &Access,
    ) -> Result<Self> {
        let open = |(name, input): (&str, &Input)| match (components_of(name), input.open(access)?)
        {
            _ if name.len() > MAX_NAME_BYTES => Err(Error::new(
                ErrorKind::Limit,
                format_args!(
                    "the name of a file to replace is past the limit of {MAX_NAME_BYTES} bytes"
                ),
            )),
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

    /// Returns the replacement for the file at this path. If several match, the last one wins.
    pub(super) fn file_for(&self, path: &str) -> Option<&Source> {
        self.file_for_components(&components_of(path))
    }

    fn file_for_components(&self, parts: &[String]) -> Option<&Source> {
        let found = self.0.iter().rfind(|it| parts.ends_with(&it.parts));
        found.map(|it| &it.file)
    }

    /// Returns the path from which `path` is really read, if it is a replaced file or lies inside
    /// one.
    pub(crate) fn real_path(&self, path: &str) -> Option<String> {
        let (mut parts, mut start, mut innermost) = (Vec::new(), 0, None);
        for name in path.split('/') {
            let end = start + name.len();
            parts.extend(components_of(name));
            if let Some(file) = self.file_for_components(&parts) {
                innermost = Some((file, end));
            }
            start = end + 1;
        }
        innermost.map(|(file, end)| format!("{}{}", file.name(), &path[end..]))
    }

    /// Rewrites an error about a replaced file so that it names the replacement.
    pub(crate) fn relocate_error(&self, error: Error) -> Error {
        match error.file().and_then(|path| self.real_path(path)) {
            Some(path) => error.with_file_replaced(&path),
            None => error,
        }
    }

    /// Checks that each name matches exactly one of `paths`, which lists all the game's files.
    pub(crate) fn check(&self, paths: &BTreeSet<String>) -> Result<()> {
        let paths = Vec::from_iter(paths.iter().map(|path| (path, components_of(path))));
        for Replacement { name, parts, .. } in self.0.iter() {
            let mut seen = BTreeSet::new();
            // One file on a disk may have been reached by two routes.
            let is_new = |&(path, parts): &(&String, &Vec<String>)| {
                let real =
                    std::fs::canonicalize(path).map(|it| components_of(&it.to_string_lossy()));
                seen.insert(real.unwrap_or_else(|_| parts.clone()))
            };
            let matching = paths.iter().filter(|(_, path)| path.ends_with(parts));
            let matching = matching.map(|(path, parts)| (*path, parts)).filter(is_new);
            match &Vec::from_iter(matching.map(|(path, _)| path.as_str()))[..] {
                [_] => {}
                [] => {
                    return Err(no_such_file(
                        name,
                        parts,
                        paths.iter().map(|it| it.0.as_str()),
                    ));
                }
                several => {
                    let problem = format_args!(
                        "\"{name}\" could mean {} of the game's files: {}",
                        several.len(),
                        abbreviated_list(several.iter().copied())
                    );
                    return Err(Error::new(ErrorKind::Argument, problem)
                        .remedy("give more of the path of the one to replace"));
                }
            }
        }
        Ok(())
    }
}

/// Builds the error for a name that matches no file. It suggests the most similar path ending that
/// has as many components as the name.
fn no_such_file<'a>(name: &str, parts: &[String], paths: impl Iterator<Item = &'a str>) -> Error {
    let wanted = parts.join("/");
    let end_of = |path: &'a str| {
        let slash = path.rmatch_indices(['/', '\\']).nth(parts.len() - 1);
        slash.map_or(path, |(at, _)| &path[at + 1..])
    };
    let distance = |end: &&str| edit_distance(&wanted, &components_of(end).join("/"));
    let problem = format_args!("the game reads no file \"{name}\" that could be replaced");
    let error = Error::new(ErrorKind::NotFound, problem);
    match paths.map(end_of).min_by_key(distance) {
        Some(nearest) => error.remedy(format_args!("the nearest is \"{nearest}\"")),
        None => error,
    }
}
