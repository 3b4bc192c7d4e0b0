//! Bounds on what an input may cost.

use std::fmt::Display;

use crate::error::{Error, ErrorKind, Result};

const MIB: u64 = 1 << 20;

/// Sizes past which an input is refused, before anything is allocated for it.
///
/// ```
/// let mut limits = retrocel::Limits::default();
/// limits.side = 16_384;
/// let options = retrocel::Options::new().limits(limits);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in a file or container, which is read by range. Default 4 GiB.
    pub file_bytes: u64,
    /// Bytes in one unpacked member of a container. Default 512 MiB. Half of it bounds an archive's
    /// dictionary.
    pub member_bytes: u64,
    /// Bytes decoded from the 7z files and compressed tars of one input, in all, including those
    /// that are passed over on the way to a member. Default 16 GiB.
    pub decoded_bytes: u64,
    /// Bytes of decoded pixels, palettes and records in one item. Default 512 MiB.
    pub item_bytes: u64,
    /// Pixels along a side of an image or of an output picture. Default 8,192.
    pub side: u32,
    /// Containers inside containers. Default 8.
    pub nesting: u32,
    /// Pixels that the parts of one [`Shot`](crate::Shot) cover, added up. Default 2^31.
    /// An export counts all its frames together.
    pub drawn_pixels: u64,
    /// Ticks of one animation in an export. Default 1,000,000.
    pub export_ticks: u64,
    /// Frames in one export. Default 65,536.
    pub export_frames: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_bytes: 4096 * MIB,
            member_bytes: 512 * MIB,
            decoded_bytes: 16_384 * MIB,
            item_bytes: 512 * MIB,
            side: 8192,
            nesting: 8,
            drawn_pixels: 1 << 31,
            export_ticks: 1_000_000,
            export_frames: 1 << 16,
        }
    }
}

impl Limits {
    pub(crate) fn check_file(&self, bytes: u64) -> Result<()> {
        check_bytes("the file", bytes, self.file_bytes, "a file")
    }

    /// Returns the size as one that may be allocated.
    pub(crate) fn check_member(&self, what: impl Display, bytes: u64) -> Result<usize> {
        let limit = self.member_bytes.min(isize::MAX as u64);
        check_bytes(what, bytes, limit, "one unpacked member").map(|()| bytes as usize)
    }

    #[cfg(feature = "archives")]
    pub(crate) fn check_decoded(&self, bytes: u64) -> Result<()> {
        let (what, scope) = ("reaching its files", "all that is decoded of an archive");
        check_bytes(what, bytes, self.decoded_bytes, scope)
            .map_err(|error| error.remedy("unpack it with another program"))
    }

    /// The most that a decoder of an archive may keep of what it has unpacked.
    #[cfg(feature = "zip")]
    pub(crate) fn dictionary_bytes(&self) -> u64 {
        self.member_bytes / 2
    }

    /// That, with room for the decoder's own tables.
    #[cfg(feature = "archives")]
    pub(crate) fn decoder_kib(&self) -> u32 {
        u32::try_from((self.dictionary_bytes() + MIB) >> 10).unwrap_or(u32::MAX)
    }

    #[cfg(feature = "zip")]
    pub(crate) fn refuse_dictionary(&self) -> Error {
        let limit = size(self.dictionary_bytes());
        let problem = format_args!("it is packed with a dictionary past the limit of {limit}");
        Error::new(ErrorKind::Limit, problem).remedy("unpack it with another program")
    }

    pub(crate) fn check_item(&self, what: impl Display, bytes: u64) -> Result<()> {
        let what = format_args!("with {what}, the item");
        check_bytes(what, bytes, self.item_bytes, "one decoded item")
    }

    pub(crate) fn check_sides(&self, what: impl Display, width: u64, height: u64) -> Result<()> {
        let limit = self.side;
        ensure(width.max(height) <= u64::from(limit), || {
            format!("{what} is {width}x{height}, past the limit of {limit} pixels for a side")
        })
    }

    pub(crate) fn check_nesting(&self, depth: u32) -> Result<()> {
        let limit = self.nesting;
        ensure(depth <= limit, || {
            format!("containers nest past the limit of {limit} inside one another")
        })
    }

    pub(crate) fn check_drawn(&self, pixels: u64) -> Result<()> {
        let limit = self.drawn_pixels;
        ensure(pixels <= limit, || {
            format!("the parts cover {pixels} pixels, past the limit of {limit} for one picture")
        })
    }
}

fn check_bytes(what: impl Display, bytes: u64, limit: u64, scope: &str) -> Result<()> {
    ensure(bytes <= limit, || {
        let limit = size(limit);
        format!("{what} takes {bytes} bytes, past the limit of {limit} for {scope}")
    })
}

fn size(bytes: u64) -> String {
    match bytes % MIB {
        0 => format!("{} MiB", bytes / MIB),
        _ => format!("{bytes} bytes"),
    }
}

fn ensure(within: bool, problem: impl FnOnce() -> String) -> Result<()> {
    if within {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::Limit, problem()))
    }
}
