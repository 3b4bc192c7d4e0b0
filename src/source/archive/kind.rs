//! Recognises archives, and unsupported containers, by their signatures.

use super::macbinary;
use crate::error::{Error, ErrorKind, Result};
use crate::source::Source;

const SEVEN_SIGNATURE: &[u8] = b"7z\xBC\xAF\x27\x1C";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Zip,
    Seven {
        start: u64,
    },
    Tar,
    /// A single compressed file.
    Stream(Codec),
    MacBinary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Codec {
    Gzip,
    Xz,
    Zstandard,
    Bzip2,
}

impl Kind {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Zip => "zip",
            Self::Seven { .. } => "7z",
            Self::Tar => "tar",
            Self::Stream(Codec::Gzip) => "gzip",
            Self::Stream(Codec::Xz) => "xz",
            Self::Stream(Codec::Zstandard) => "Zstandard",
            Self::Stream(Codec::Bzip2) => "bzip2",
            Self::MacBinary => "MacBinary",
        }
    }

    pub(super) fn by_signature(file: &Source) -> Result<Option<Self>> {
        let head = file.peek(0, 512)?;
        Ok(match head[..] {
            // The last two signatures mark a zip that was meant to span disks but fitted on one.
            [b'P', b'K', 3, 4, ..]
            | [b'P', b'K', 5, 6, ..]
            | [b'P', b'K', 7, 8, ..]
            | [b'P', b'K', b'0', b'0', b'P', b'K', ..] => Some(Self::Zip),
            _ if head.starts_with(SEVEN_SIGNATURE) => Some(Self::Seven { start: 0 }),
            [0x1F, 0x8B, 8, ..] => Some(Self::Stream(Codec::Gzip)),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Stream(Codec::Xz)),
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                Some(Self::Stream(Codec::Zstandard))
            }
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => {
                Some(Self::Stream(Codec::Bzip2))
            }
            _ if is_tar(&head) => Some(Self::Tar),
            _ => macbinary::has_header(&head, file.len()).then_some(Self::MacBinary),
        })
    }

    /// Recognises a self-extracting archive, whose data follows a program. A zip is found by its
    /// end record, and a 7z by a header whose directory lies inside the file.
    pub(super) fn self_extracting(file: &Source) -> Result<Option<Self>> {
        const MAX_STUB_BYTES: u64 = 1 << 20;
        if has_zip_end(file, |disk| disk == 0)? {
            return Ok(Some(Self::Zip));
        }
        let is_header = |header: &[u8]| {
            let directory = || header[12..].first_chunk().copied().map(u64::from_le_bytes);
            // The first test rules out most positions without a function call.
            header[0] == SEVEN_SIGNATURE[0]
                && header.starts_with(SEVEN_SIGNATURE)
                && header[6] == 0
                && directory().is_some_and(|at| (1..file.len()).contains(&at))
        };
        let start = file
            .peek(0, MAX_STUB_BYTES)?
            .windows(32)
            .position(is_header);
        Ok(start.map(|start| Self::Seven {
            start: start as u64,
        }))
    }
}

/// Returns whether the file ends with a zip's end record whose disk number `is_wanted` accepts.
pub(super) fn has_zip_end(file: &Source, is_wanted: fn(u16) -> bool) -> Result<bool> {
    const END_BYTES: usize = 22;
    const MAX_END_BYTES: u64 = END_BYTES as u64 + u16::MAX as u64;
    let tail = file.peek(file.len().saturating_sub(MAX_END_BYTES), MAX_END_BYTES)?;
    Ok(tail.windows(END_BYTES).any(|end| match *end {
        [b'P', b'K', 5, 6, a, b, c, d, ..] => {
            let (disk, directory_disk) = (u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d]));
            is_wanted(disk) && directory_disk <= disk
        }
        _ => false,
    }))
}

pub(super) fn is_tar(head: &[u8]) -> bool {
    head.get(257..262) == Some(b"ustar")
}

/// Returns whether the file starts with an archive's signature.
pub(crate) fn has_signature(file: &Source) -> Result<bool> {
    Ok(Kind::by_signature(file)?.is_some())
}

/// Returns whether the file is a program, and so may be a self-extracting archive.
pub(crate) fn is_program(file: &Source) -> Result<bool> {
    let head = file.peek(0, 4)?;
    Ok([&b"MZ"[..], b"\x7FELF", b"#!"]
        .iter()
        .any(|mark| head.starts_with(mark)))
}

/// Returns an error to report if the file is a known but unsupported container. The error names the
/// kind and says what to do with it.
pub(crate) fn unsupported_container(file: &Source) -> Result<Option<Error>> {
    const UNPACK: &str = "unpack it first, as with 7-Zip or unar";
    const MOUNT: &str = "mount it, or unpack it with 7-Zip, and give the folder";
    const CONVERT: &str = "turn it into an ISO file, mount that, and give the folder";
    const KINDS: [(u64, &[u8], &str, &str); 8] = [
        (0, b"Rar!\x1A\x07", "a RAR archive", UNPACK),
        (0, b"SIT!", "a StuffIt archive", UNPACK),
        (0, b"StuffIt ", "a StuffIt archive", UNPACK),
        (0, b"MSCF\0\0\0\0", "a cabinet archive", UNPACK),
        (0x8001, b"CD001", "a disc image", MOUNT),
        (0x8001, b"BEA01", "a disc image", MOUNT),
        (
            0,
            b"\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\0\x02\0",
            "a raw disc image",
            CONVERT,
        ),
        (0, b"MComprHD", "a CHD disc image", CONVERT),
    ];
    for (offset, signature, what, remedy) in KINDS {
        if file.peek(offset, signature.len() as u64)? == signature {
            let problem = format_args!("this is {what}, which is not read");
            return Ok(Some(
                Error::new(ErrorKind::Unsupported, problem).remedy(remedy),
            ));
        }
    }
    Ok(None)
}
