//! Zips.

use std::io::{self, BufReader};

use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::kind::Kind;
use super::unit::{Cursor, Units, Unpacker, encrypted, failure, read_exactly};
use super::{Members, PATH_BYTES, damaged};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::source::{Allowance, Source};

/// The zip reader keeps its whole directory in memory. This is room for some 60,000 files.
const DIRECTORY_MIB: u64 = 8;

pub(super) fn members(file: &Source, allowance: &Allowance) -> Result<Members> {
    let (cursor, limits) = (Cursor::new(file), allowance.limits);
    cursor.ration(DIRECTORY_MIB << 20);
    let zip =
        ZipArchive::new(BufReader::new(cursor.clone())).map_err(|error| refused(error, &limits))?;
    cursor.ration(u64::MAX);
    let directory = zip.metadata();
    let units = Units::new(Zip { zip, limits }, allowance);
    let mut members = Vec::new();
    for index in 0..directory.len() {
        let entry = directory
            .entry(index)
            .map_err(|error| refused(error, &limits))?;
        if entry.is_file() && entry.name_raw().len() <= PATH_BYTES {
            // A zip does not say in which code page its names are. One of a byte for each letter
            // may show them wrongly, but keeps them apart.
            let path = match str::from_utf8(entry.name_raw()) {
                Ok(path) => path.to_owned(),
                Err(_) => encoding_rs::WINDOWS_1252
                    .decode_without_bom_handling(entry.name_raw())
                    .0
                    .into_owned(),
            };
            let unit = units.get(index, entry.size(), "this member of the zip");
            let source = file.member(&path, 0, 0)?.unpacked(unit, entry.size())?;
            members.push((path, source));
        }
    }
    Ok(members)
}

fn refused(error: ZipError, limits: &Limits) -> Error {
    match error {
        ZipError::Io(error) if error.kind() == io::ErrorKind::QuotaExceeded => {
            let cause = format_args!(
                "it is cut short, or its directory is past the limit of {DIRECTORY_MIB} MiB"
            );
            damaged(Kind::Zip, cause)
        }
        ZipError::Io(error) => failure(Kind::Zip, error, limits),
        other => damaged(Kind::Zip, other),
    }
}

struct Zip {
    zip: ZipArchive<BufReader<Cursor>>,
    limits: Limits,
}

impl Unpacker for Zip {
    fn unpack(&mut self, index: usize, len: u64) -> Result<Vec<u8>> {
        let limits = self.limits;
        let refused = |error| refused(error, &limits);
        let entry = self.zip.by_index_data(index).map_err(refused)?;
        let (method, is_all) = (entry.compression(), len == entry.size());
        if entry.encrypted() {
            return Err(encrypted(Kind::Zip));
        }
        if [
            CompressionMethod::LZMA,
            CompressionMethod::XZ,
            CompressionMethod::ZSTD,
        ]
        .contains(&method)
        {
            return self.unpack_with_dictionary(index, len);
        }
        let mut bytes = Vec::new();
        let member = self.zip.by_index(index).map_err(refused)?;
        read_exactly(member, len, is_all, &mut bytes).map_err(|error| refused(error.into()))?;
        Ok(bytes)
    }
}

impl Zip {
    /// The zip reader would take whatever memory these methods ask for.
    #[cfg(feature = "archives")]
    fn unpack_with_dictionary(&mut self, index: usize, len: u64) -> Result<Vec<u8>> {
        use super::kind::Coding;
        use super::stream::{decoder, zip_lzma_decoder};
        let limits = &self.limits;
        let raw = self
            .zip
            .by_index_raw(index)
            .map_err(|error| refused(error, limits))?;
        let (size, stored_crc, mut bytes) = (raw.size(), raw.crc32(), Vec::new());
        let decoder = match raw.compression() {
            CompressionMethod::XZ => Ok(decoder(Coding::Xz, raw, limits)),
            CompressionMethod::ZSTD => Ok(decoder(Coding::Zstandard, raw, limits)),
            _ => zip_lzma_decoder(raw, size, limits),
        };
        let read = decoder.and_then(|decoder| read_exactly(decoder, len, len == size, &mut bytes));
        read.map_err(|error| failure(Kind::Zip, error, limits))?;
        let mut crc = flate2::Crc::new();
        crc.update(&bytes);
        match len == size && crc.sum() != stored_crc {
            true => Err(damaged(Kind::Zip, "a member's checksum is wrong")),
            false => Ok(bytes),
        }
    }

    #[cfg(not(feature = "archives"))]
    fn unpack_with_dictionary(&mut self, _: usize, _: u64) -> Result<Vec<u8>> {
        Err(super::needs_feature(
            "LZMA, xz or Zstandard zip",
            "archives",
        ))
    }
}
