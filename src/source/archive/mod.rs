//! Archives as folders. A crate reads each format; this keeps them all within the limits.

mod kind;
mod macbinary;
#[cfg(feature = "archives")]
mod seven;
#[cfg(feature = "archives")]
mod seven_directory;
#[cfg(feature = "archives")]
mod stream;
#[cfg(feature = "archives")]
mod tar;
#[cfg(feature = "zip")]
mod unit;
#[cfg(feature = "zip")]
mod zip;

pub(crate) use kind::{is_program, is_signed, unread_container};

use super::{Allowance, Folder, Located, Source};
use crate::error::{Error, ErrorKind, Result};
use kind::Kind;

/// Each file with its path.
type Members = Vec<(String, Source)>;

/// Entries with longer paths are left out, since each member's name repeats those around it.
const PATH_BYTES: usize = 512;
const DOWNLOAD_AGAIN: &str = "unpack it with another program, or download it again";

/// `None` if the file is no archive. This also finds one behind a program that would unpack it.
pub(crate) fn open(file: &Located, allowance: &Allowance) -> Result<Option<Folder>> {
    let kind = match Kind::by_signature(file)? {
        None => Kind::behind_a_stub(file)?,
        signed => signed,
    };
    kind.map(|kind| open_as(kind, file, allowance)).transpose()
}

/// `None` unless the file starts as an archive does.
pub(super) fn open_if_signed(file: &Located, allowance: &Allowance) -> Result<Option<Folder>> {
    let kind = Kind::by_signature(file)?;
    kind.map(|kind| open_as(kind, file, allowance)).transpose()
}

#[cfg_attr(not(feature = "zip"), expect(unused_variables))]
fn open_as(kind: Kind, file: &Located, allowance: &Allowance) -> Result<Folder> {
    let members = match kind {
        Kind::MacBinary => macbinary::members(file),
        #[cfg(feature = "zip")]
        Kind::Zip => zip::members(file, allowance),
        #[cfg(feature = "archives")]
        Kind::Seven { start } => seven::members(file, start, allowance),
        #[cfg(feature = "archives")]
        Kind::Tar => tar::members(file),
        #[cfg(feature = "archives")]
        Kind::Stream(coding) => stream::members(file, coding, allowance),
        #[cfg(not(feature = "archives"))]
        _ => Err(needs_feature(
            kind.name(),
            if kind == Kind::Zip { "zip" } else { "archives" },
        )),
    };
    let mut members = members.map_err(|error| error.in_file(file.name()))?;
    members.retain(|(path, _)| path.len() <= PATH_BYTES);
    Ok(Folder::of_files(file.name(), members, file.access()).below(file.folders().next()))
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
