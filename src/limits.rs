//! Limits on the memory and work that an input may cost.

use std::fmt::Display;

use crate::error::{Error, ErrorKind, Result};

const MIB: u64 = 1 << 20;

/// The sizes above which an input is refused, before any memory is allocated for it.
///
/// ```
/// use retrocel::{ErrorKind, Game, Limits, Options};
///
/// let mut limits = Limits::default();
/// limits.side = 8; // The knight's image is larger than this.
/// let options = Options::new().limits(limits);
/// let error = Game::demo().load_with("castlevania/knight", &options).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The maximum size in bytes of a file or container, which is read in ranges rather than whole.
    /// The default is 4 GiB.
    pub file_bytes: u64,
    /// The maximum size in bytes of one unpacked member of a container. An archive's compression
    /// dictionary may be half this size. The default is 512 MiB.
    pub member_bytes: u64,
    /// The maximum total of bytes decoded from the 7z files and compressed tars of one input. This
    /// includes bytes that are skipped to reach a member. The default is 16 GiB.
    pub decoded_bytes: u64,
    /// The maximum bytes of decoded pixels, palettes and records in one item. The default is 512
    /// MiB.
    pub item_bytes: u64,
    /// The maximum width or height of an image or an output picture, in pixels. The default is
    /// 8,192.
    pub side: u32,
    /// The maximum depth of containers inside containers. The default is 8.
    pub nesting: u32,
    /// The maximum total of pixels that the parts of one [`Shot`](crate::Shot) cover. An export
    /// counts all its output frames together. The default is 2^31.
    pub drawn_pixels: u64,
    /// The maximum length in ticks of one animation in an export. The default is 1,000,000.
    pub export_ticks: u64,
    /// The maximum number of output frames in one export. The default is 65,536.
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

    /// Checks the unpacked size of a member, and returns it as a `usize` that is safe to allocate.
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

    /// Returns the maximum size of an archive decoder's dictionary of recently unpacked bytes.
    #[cfg(feature = "zip")]
    pub(crate) fn dictionary_bytes(&self) -> u64 {
        self.member_bytes / 2
    }

    /// Returns a decoder's memory limit in KiB: the dictionary, plus room for its own tables.
    #[cfg(feature = "archives")]
    pub(crate) fn decoder_kib(&self) -> u32 {
        u32::try_from((self.dictionary_bytes() + MIB) >> 10).unwrap_or(u32::MAX)
    }

    #[cfg(feature = "zip")]
    pub(crate) fn dictionary_error(&self) -> Error {
        let limit = format_size(self.dictionary_bytes());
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
        let limit = format_size(limit);
        format!("{what} takes {bytes} bytes, past the limit of {limit} for {scope}")
    })
}

fn format_size(bytes: u64) -> String {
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
