//! Relatives of the game's files that are not read.

use super::entry_count;
use super::offsets::clipped_member;
use super::sheet_file::is_sheet_file;
use crate::error::{Error, ErrorKind, Result};
use crate::source::Source;

/// Names the release that a file belongs to, where its first bytes tell.
pub(super) fn other_release(file: &Source) -> Result<Option<Error>> {
    if file.peek(0, 8)? == b"PS_FS_V1" {
        let what = "an archive of Disgaea 1 Complete or of a later game";
        return Ok(Some(unsupported(what)));
    }
    let Some(count) = entry_count(file)? else {
        return Ok(None);
    };
    Ok(if is_ps2_archive(file, count)? {
        Some(unsupported("a sprite archive of Disgaea for the PS2"))
    } else if file.peek(4, 12)? == [0; 12] {
        Some(unsupported("an archive of Disgaea 2"))
    } else {
        None
    })
}

/// The count, the ids, at least one byte of padding, and a prefix before each sheet file.
/// Source: xdanieldzd/DisgaeaMap.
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
