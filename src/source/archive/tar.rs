//! Tar files. Their members are plain ranges, of the file or of what it unpacks to.

use std::collections::HashMap;
use std::io::{self, Read, Seek};
use std::ops::Range;

use tar::EntryType;

use super::cursor::Cursor;
use super::kind::Kind;
use super::unit::failure;
use super::{Members, PATH_BYTES, damaged, decoded_name};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::{Source, Store};

/// Its headers are all that listing it reads. This is room for some 60,000 files.
pub(super) const HEADERS_BYTES: u64 = 32 << 20;
/// How many symbolic links may lie between a name and its file.
const MOST_LINKS: usize = 8;

pub(super) fn members(file: &Source) -> Result<Members> {
    let (cursor, inside) = (Cursor::new(file), file.nested()?);
    cursor.budget(HEADERS_BYTES);
    let directory = Directory::read(cursor, |_, _, _| Ok(()));
    let directory = directory.map_err(|error| refused(error, &file.access().limits))?;
    directory.members(&inside, |path, number| {
        let place = &directory.places[number];
        inside.member(path, place.start, place.end - place.start)
    })
}

pub(super) fn refused(error: io::Error, limits: &Limits) -> Error {
    match error.kind() {
        io::ErrorKind::QuotaExceeded => {
            let limit = HEADERS_BYTES >> 20;
            let cause = format_args!("its headers are past the limit of {limit} MiB");
            damaged(Kind::Tar, cause)
        }
        _ => failure(Kind::Tar, error, limits),
    }
}

#[derive(Default)]
pub(super) struct Directory {
    /// Where the bytes of each plain file lie, in order.
    pub places: Vec<Range<u64>>,
    entries: Vec<(String, Content)>,
}

#[derive(Clone)]
enum Content {
    /// It has the bytes of the place with this number.
    Stored(usize),
    /// Its runs of zeros are left out, in one of several layouts.
    Sparse,
    /// It is a symbolic link to this path.
    Link(String),
}

impl Directory {
    /// `on_file` gets the number, the place and the bytes of each plain file.
    pub fn read(
        tar: impl Read + Seek,
        mut on_file: impl FnMut(usize, &Range<u64>, &mut dyn Read) -> io::Result<()>,
    ) -> io::Result<Self> {
        let (mut directory, mut latest) = (Self::default(), HashMap::<String, Content>::new());
        for entry in tar::Archive::new(tar).entries_with_seek()? {
            let mut entry = entry?;
            let (path, sparse_path) = (decoded_name(&entry.path_bytes()), sparse_name(&mut entry)?);
            let target = decoded_name(&entry.link_name_bytes().unwrap_or_default());
            let content = match entry.header().entry_type() {
                _ if sparse_path.is_some() => Some(Content::Sparse),
                EntryType::Regular | EntryType::Continuous => {
                    let (number, start) = (directory.places.len(), entry.raw_file_position());
                    let place = start..start.saturating_add(entry.size());
                    on_file(number, &place, &mut entry)?;
                    directory.places.push(place);
                    Some(Content::Stored(number))
                }
                EntryType::Link => latest.get(&normalized(&target)).cloned(),
                EntryType::Symlink if target.len() <= PATH_BYTES => {
                    Some(Content::Link(normalized(&format!("{path}/../{target}"))))
                }
                _ => None,
            };
            let path = sparse_path.unwrap_or(path);
            if let Some(content) = content.filter(|_| path.len() <= PATH_BYTES) {
                latest.insert(normalized(&path), content.clone());
                (directory.entries).push((path.trim_start_matches("./").to_owned(), content));
            }
        }
        for (_, content) in &mut directory.entries {
            for _ in 0..MOST_LINKS {
                if let Content::Link(target) = content
                    && let Some(found) = latest.get(target)
                {
                    *content = found.clone();
                }
            }
        }
        Ok(directory)
    }

    /// `stored` gives the file with this path whose bytes lie at the place with this number.
    /// A link that leads to no file of the tar is left out, as one on a disk is.
    pub fn members(
        &self,
        tar: &Source,
        stored: impl Fn(&str, usize) -> Result<Source>,
    ) -> Result<Members> {
        let sparse = |path| Ok(tar.member(path, 0, 0)?.with_store(Sparse, 1));
        let members = self.entries.iter().filter_map(|(path, content)| {
            let file = match content {
                Content::Stored(number) => stored(path, *number),
                Content::Sparse => sparse(path),
                Content::Link(_) => return None,
            };
            Some(file.map(|file| (path.clone(), file)))
        });
        members.collect()
    }
}

/// Returns the true name of a sparse member. The POSIX layouts keep it under a made-up one.
fn sparse_name(entry: &mut tar::Entry<'_, impl Read>) -> io::Result<Option<String>> {
    let own_name = decoded_name(&entry.path_bytes());
    match entry.header().entry_type() {
        EntryType::GNUSparse => return Ok(Some(own_name)),
        EntryType::Regular => {}
        _ => return Ok(None),
    }
    let mut name = None;
    for field in entry.pax_extensions()?.into_iter().flatten().flatten() {
        match field.key_bytes().strip_prefix(b"GNU.sparse.") {
            Some(b"name") => return Ok(Some(decoded_name(field.value_bytes()))),
            Some(_) => name = Some(own_name.clone()),
            None => {}
        }
    }
    Ok(name)
}

/// Returns a path without its `.` and `..`.
fn normalized(path: &str) -> String {
    let mut names = Vec::new();
    for name in path.split('/') {
        match name {
            "" | "." => {}
            ".." => _ = names.pop(),
            _ => names.push(name),
        }
    }
    names.join("/")
}

/// A member that is listed, so that reading it can say why it cannot be read.
struct Sparse;

impl Store for Sparse {
    fn read_at(&self, _: u64, _: &mut [u8]) -> Result<()> {
        let problem = "the tar holds this as a sparse file, which is not read";
        Err(Error::new(ErrorKind::Unsupported, problem).remedy("unpack the tar first"))
    }
}
