//! Recognises unsupported relatives of the game's files, so that errors can name them.

use super::offsets::clipped_member;
use super::sheet_file::is_sheet_file;
use super::{entry_count, word_at};
use crate::error::{Error, ErrorKind, Result};
use crate::source::Source;

/// Returns an error that names a later game's archive, if the file has its signature.
pub(super) fn later_game(file: &Source) -> Result<Option<Error>> {
    let is_one = file.peek(0, 8)? == b"PS_FS_V1";
    Ok(is_one.then(|| unsupported("an archive of Disgaea 1 Complete or of a later game")))
}

/// Returns an error that names the file's release, if its signature or its shape identifies one.
pub(super) fn other_release(file: &Source) -> Result<Option<Error>> {
    let Some(count) = entry_count(file)? else {
        return later_game(file);
    };
    Ok(if is_ps2_archive(file, count)? {
        Some(unsupported("a sprite archive of Disgaea for the PS2"))
    } else {
        is_sequels_archive(file, count)?.then(sequel)
    })
}

/// Returns whether the file is a Disgaea 2 archive: a count, twelve zero bytes, and members whose
/// sizes include the size field. The members are checked because a real Castlevania page starts the
/// same way.
fn is_sequels_archive(file: &Source, count: u32) -> Result<bool> {
    if file.peek(4, 12)? != [0; 12] {
        return Ok(false);
    }
    let mut offset = 16;
    for _ in 0..count {
        match word_at(file, offset)? {
            Some(size @ 5..) => offset += u64::from(size),
            _ => return Ok(false),
        }
    }
    Ok(offset <= file.len())
}

pub(super) fn sequel() -> Error {
    unsupported("an archive of Disgaea 2")
}

/// Returns whether the file is a PS2 archive: a count, the ids, at least one byte of padding, and a
/// prefix before each sheet file. Source: xdanieldzd/DisgaeaMap.
fn is_ps2_archive(file: &Source, count: u32) -> Result<bool> {
    const PREFIX_BYTES: u64 = 16;
    let first = (4 + 2 * u64::from(count) + 1).next_multiple_of(16) + PREFIX_BYTES;
    is_sheet_file(&clipped_member(file, "member 0", &(first..u64::MAX))?)
}

pub(super) fn psp() -> Error {
    unsupported("a PSPFS file of a PSP game")
}

pub(super) fn no_sprites() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "this PSPFS file has no sprites, so it may be the DATA.DAT of Disgaea PC",
    )
    .remedy("give SUBDATA.DAT, which lies beside it, or the install folder")
}

fn unsupported(what: &str) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format_args!("this looks like {what}, which is unsupported"),
    )
    .remedy("of this series, only the first game's PC release (Disgaea PC) is read")
}
