//! Opens archives as folders. Other crates decode the formats, and this module keeps them all
//! within the limits.

#[cfg(feature = "zip")]
mod cursor;
mod kind;
mod macbinary;
#[cfg(feature = "archives")]
mod packed_tar;
#[cfg(feature = "archives")]
mod seven;
#[cfg(feature = "archives")]
mod seven_directory;
#[cfg(feature = "archives")]
mod solid;
mod split;
#[cfg(feature = "archives")]
mod stream;
#[cfg(feature = "archives")]
mod tar;
#[cfg(feature = "zip")]
mod unit;
#[cfg(feature = "zip")]
mod zip;

use std::collections::{BTreeSet, HashSet};

pub(crate) use kind::{has_signature, is_program, unsupported_container};
#[cfg(feature = "archives")]
pub(crate) use solid::Solid;
pub(crate) use split::split_part;

use super::{ByteBudget, Folder, Located, Source, Unopened};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::text::abbreviated_list;
use kind::Kind;

/// An archive's files, each with its path.
type Members = Vec<(String, Source)>;

/// Entries with longer paths are left out, because each member's name repeats the names of its
/// containers.
const MAX_PATH_BYTES: usize = 512;
const DOWNLOAD_AGAIN: &str = "unpack it with another program, or download it again";

/// Opens an archive, which may be self-extracting. Returns `None` if the file is not an archive.
pub(crate) fn open(file: &Located, budget: &ByteBudget) -> Result<Option<Folder>> {
    let kind = match Kind::by_signature(file)? {
        None => Kind::self_extracting(file)?,
        signed => signed,
    };
    kind.map(|kind| open_as(kind, file, budget)).transpose()
}

/// Opens an archive, or returns `None` if the file does not start with an archive's signature.
pub(super) fn open_by_signature(file: &Located, budget: &ByteBudget) -> Result<Option<Folder>> {
    let kind = Kind::by_signature(file)?;
    kind.map(|kind| open_as(kind, file, budget)).transpose()
}

#[cfg_attr(not(feature = "zip"), expect(unused_variables))]
fn open_as(kind: Kind, file: &Located, budget: &ByteBudget) -> Result<Folder> {
    let members = match kind {
        Kind::MacBinary => macbinary::members(file),
        #[cfg(feature = "zip")]
        Kind::Zip => zip::members(file, budget),
        #[cfg(feature = "archives")]
        Kind::Seven { start } => seven::members(file, start, budget),
        #[cfg(feature = "archives")]
        Kind::Tar => tar::members(file),
        #[cfg(feature = "archives")]
        Kind::Stream(codec) => stream::members(file, codec, budget),
        #[cfg(not(feature = "archives"))]
        _ => Err(needs_feature(
            kind.name(),
            if kind == Kind::Zip { "zip" } else { "archives" },
        )),
    };
    // The first volume of a split archive looks like a truncated archive.
    let explained = |error| split_part(file).ok().flatten().unwrap_or(error);
    let mut members = members.map_err(|error| explained(error).in_file(file.name()))?;
    members.retain(|(path, _)| path.len() <= MAX_PATH_BYTES);
    let members = without_earlier_copies(file, members);
    Ok(Folder::of_files(file.name(), members, file.access()).with_parent(file.folders().next()))
}

/// Keeps the last member of each name, as unpacking the archive would.
fn without_earlier_copies(archive: &Source, mut members: Members) -> Members {
    let (mut seen, mut repeated) = (HashSet::new(), BTreeSet::new());
    members.reverse();
    members.retain(|(path, _)| {
        let is_last = seen.insert(path.clone());
        repeated.extend((!is_last).then(|| path.clone()));
        is_last
    });
    members.reverse();
    warn_of_copies(archive, &repeated);
    members
}

fn warn_of_copies(archive: &Source, paths: &BTreeSet<String>) {
    if !paths.is_empty() {
        let (name, paths) = (
            archive.name(),
            abbreviated_list(paths.iter().map(String::as_str)),
        );
        let warning =
            format_args!("{name}: it holds {paths} more than once, and the later copy is used");
        archive
            .access()
            .journal
            .warn(name, Warning::skipped(warning));
    }
}

/// Decodes a member's name as UTF-8, or else as Windows-1252.
///
/// Archives do not say which code page their names use. A code page with a character for every byte
/// may show names wrongly, but keeps them distinct.
#[cfg(feature = "zip")]
fn decoded_name(stored: &[u8]) -> String {
    match str::from_utf8(stored) {
        Ok(name) => name.to_owned(),
        Err(_) => (encoding_rs::WINDOWS_1252
            .decode_without_bom_handling(stored)
            .0)
            .into_owned(),
    }
}

/// Calls `visit` for each file. `visit` can read the start of the file without unpacking all of it.
/// Members of solid archives come last, in their stored order, so that one pass serves them all.
pub(crate) fn scan_each(
    files: &[(Folder, Unopened)],
    visit: &mut dyn FnMut(&Folder, &Unopened),
) -> Result<()> {
    #[cfg(feature = "archives")]
    let mut solids = solid::Groups::default();
    for entry in files {
        match entry {
            #[cfg(feature = "archives")]
            (_, Unopened::Ready(file)) if solids.add(file, entry) => {}
            (folder, file) => visit(folder, file),
        }
    }
    #[cfg(feature = "archives")]
    solids.scan(|(folder, file)| visit(folder, file))?;
    Ok(())
}

#[cfg(not(feature = "archives"))]
fn needs_feature(what: &str, feature: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format_args!("this build does not read {what} files"),
    )
    .remedy(format_args!(
        "unpack it, or turn on the `{feature}` feature"
    ))
}

fn damaged(kind: Kind, cause: impl std::fmt::Display) -> Error {
    let problem = format_args!("the {} cannot be read ({cause})", kind.name());
    Error::new(ErrorKind::Invalid, problem).remedy(DOWNLOAD_AGAIN)
}
