//! Reads tar files. A member is a plain byte range of the file, or of its decompressed stream.

use std::collections::HashMap;
use std::io::{self, Read, Seek};
use std::ops::Range;

use tar::EntryType;

use super::cursor::Cursor;
use super::kind::Kind;
use super::unit::decoder_error;
use super::{MAX_PATH_BYTES, Members, damaged, decoded_name};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::{Source, Store};

/// The limit on the bytes read while listing a tar, which reads only the headers. It allows about
/// 60,000 files.
pub(super) const MAX_HEADER_BYTES: u64 = 32 << 20;
/// The longest chain of symbolic links that is followed.
const MAX_LINKS: usize = 8;

pub(super) fn members(file: &Source) -> Result<Members> {
    let (cursor, inside) = (Cursor::new(file), file.nested()?);
    cursor.set_budget(MAX_HEADER_BYTES);
    let directory = Directory::read(cursor, |_, _, _| Ok(()));
    let directory = directory.map_err(|error| convert_error(error, &file.access().limits))?;
    directory.members(&inside, |path, number| {
        let range = &directory.ranges[number];
        inside.member(path, range.start, range.end - range.start)
    })
}

pub(super) fn convert_error(error: io::Error, limits: &Limits) -> Error {
    match error.kind() {
        io::ErrorKind::QuotaExceeded => {
            let limit = MAX_HEADER_BYTES >> 20;
            let cause = format_args!("its headers are past the limit of {limit} MiB");
            damaged(Kind::Tar, cause)
        }
        _ => decoder_error(Kind::Tar, error, limits),
    }
}

#[derive(Default)]
pub(super) struct Directory {
    /// The byte range of each regular file, in order.
    pub ranges: Vec<Range<u64>>,
    entries: Vec<(String, Content)>,
}

#[derive(Clone)]
enum Content {
    /// A regular file, whose bytes are in the range with this number.
    Stored(usize),
    /// A sparse file, which is stored without its runs of zeros in one of several layouts.
    Sparse,
    /// A symbolic link to this path.
    Link(String),
}

impl Directory {
    /// Lists a tar. `on_file` receives the number, the range and the bytes of each regular file.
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
                    let (number, start) = (directory.ranges.len(), entry.raw_file_position());
                    let range = start..start.saturating_add(entry.size());
                    on_file(number, &range, &mut entry)?;
                    directory.ranges.push(range);
                    Some(Content::Stored(number))
                }
                EntryType::Link => latest.get(&normalized(&target)).cloned(),
                EntryType::Symlink if target.len() <= MAX_PATH_BYTES => {
                    Some(Content::Link(normalized(&format!("{path}/../{target}"))))
                }
                _ => None,
            };
            let path = sparse_path.unwrap_or(path);
            if let Some(content) = content.filter(|_| path.len() <= MAX_PATH_BYTES) {
                latest.insert(normalized(&path), content.clone());
                (directory.entries).push((path.trim_start_matches("./").to_owned(), content));
            }
        }
        for (_, content) in &mut directory.entries {
            for _ in 0..MAX_LINKS {
                if let Content::Link(target) = content
                    && let Some(found) = latest.get(target)
                {
                    *content = found.clone();
                }
            }
        }
        Ok(directory)
    }

    /// Returns the tar's members. `stored` creates a file from its path and the number of its
    /// range. A link that leads to no file in the tar is left out, like a dangling link on a disk.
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

/// Returns the real name of a sparse member, or `None` for any other. The POSIX layouts store such
/// a member under a made-up name.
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

/// Returns the path with its `.` and `..` components resolved.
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

/// The store of a sparse member. The member is listed only so that reading it can explain that it
/// is unsupported.
struct Sparse;

impl Store for Sparse {
    fn read_at(&self, _: u64, _: &mut [u8]) -> Result<()> {
        let problem = "the tar holds this as a sparse file, which is not read";
        Err(Error::new(ErrorKind::Unsupported, problem).remedy("unpack the tar first"))
    }
}
