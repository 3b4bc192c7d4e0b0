//! Reads zip files.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, BufReader};

use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::cursor::Cursor;
use super::kind::Kind;
use super::unit::{Units, Unpacker, decoder_error, encrypted, read_exactly};
use super::{MAX_PATH_BYTES, Members, damaged, decoded_name, warn_of_copies};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::{ByteBudget, Reader, Source};

/// The limit on the directory's size, because the zip reader keeps all of it in memory. It allows
/// about 60,000 files.
const MAX_DIRECTORY_MIB: u64 = 8;

pub(super) fn members(file: &Source, budget: &ByteBudget) -> Result<Members> {
    let (cursor, limits) = (Cursor::new(file), budget.limits);
    cursor.set_budget(MAX_DIRECTORY_MIB << 20);
    let zip = ZipArchive::new(BufReader::new(cursor.clone()))
        .map_err(|error| convert_error(error, &limits))?;
    cursor.set_budget(u64::MAX);
    if zip.has_duplicate_names() {
        warn_of_copies(file, &repeated_names(file, zip.central_directory_start())?);
    }
    let directory = zip.metadata();
    let units = Units::new(Zip { zip, limits }, budget);
    let mut members = Vec::new();
    for index in 0..directory.len() {
        let entry = directory
            .entry(index)
            .map_err(|error| convert_error(error, &limits))?;
        if entry.is_file() && entry.name_raw().len() <= MAX_PATH_BYTES {
            let path = decoded_name(entry.name_raw());
            let unit = units.get(index, entry.size(), "this member of the zip");
            let source = file.member(&path, 0, 0)?.unpacked(unit, entry.size())?;
            members.push((path, source));
        }
    }
    Ok(members)
}

/// Returns the names that occur more than once. The zip reader keeps the last entry of each name,
/// and does not say which names were repeated.
fn repeated_names(file: &Source, directory_start: u64) -> Result<BTreeSet<String>> {
    const FIELD: &str = "an entry of the zip's directory";
    let directory = file.peek(directory_start, MAX_DIRECTORY_MIB << 20)?;
    let mut reader = Reader::with_base(&directory, directory_start);
    let (mut seen, mut repeated) = (HashSet::new(), BTreeSet::new());
    while reader
        .bytes(FIELD, 28)
        .is_ok_and(|it| it.starts_with(b"PK\x01\x02"))
    {
        let mut len = || reader.u16_le(FIELD).map(usize::from);
        let (name_len, extra_len, comment_len) = (len()?, len()?, len()?);
        reader.skip(FIELD, 12)?;
        let name = reader.bytes(FIELD, name_len)?;
        reader.skip(FIELD, extra_len + comment_len)?;
        if !seen.insert(name) && !name.ends_with(b"/") {
            repeated.insert(decoded_name(name));
        }
    }
    Ok(repeated)
}

fn convert_error(error: ZipError, limits: &Limits) -> Error {
    match error {
        ZipError::Io(error) if error.kind() == io::ErrorKind::QuotaExceeded => {
            let cause = format_args!(
                "it is cut short, or its directory is past the limit of {MAX_DIRECTORY_MIB} MiB"
            );
            damaged(Kind::Zip, cause)
        }
        // The reader of a member wraps the zip's own errors.
        ZipError::Io(error) => match error.downcast() {
            Ok(wrapped) => convert_error(wrapped, limits),
            Err(error) => decoder_error(Kind::Zip, error, limits),
        },
        ZipError::CompressionMethodNotSupported(method) => unsupported_method(method),
        other => damaged(Kind::Zip, other),
    }
}

fn unsupported_method(method: u16) -> Error {
    let name = match method {
        1..=6 => "a method of PKZIP 1".to_owned(),
        9 => "Deflate64".to_owned(),
        12 => "bzip2".to_owned(),
        98 => "PPMd".to_owned(),
        _ => format!("method {method}"),
    };
    let problem = format_args!("this zip is packed with {name}, a method that is not read");
    Error::new(ErrorKind::Unsupported, problem).remedy("unpack it first, as with 7-Zip")
}

struct Zip {
    zip: ZipArchive<BufReader<Cursor>>,
    limits: Limits,
}

impl Unpacker for Zip {
    fn unpack(&mut self, index: usize, len: u64) -> Result<Vec<u8>> {
        let limits = self.limits;
        let convert_error = |error| convert_error(error, &limits);
        let entry = self.zip.by_index_data(index).map_err(convert_error)?;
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
        let member = self.zip.by_index(index).map_err(convert_error)?;
        read_exactly(member, len, is_all, &mut bytes)
            .map_err(|error| convert_error(error.into()))?;
        Ok(bytes)
    }
}

impl Zip {
    /// Unpacks an LZMA, xz or Zstandard member within the dictionary limit. The zip reader would
    /// allocate whatever memory the member asks for.
    #[cfg(feature = "archives")]
    fn unpack_with_dictionary(&mut self, index: usize, len: u64) -> Result<Vec<u8>> {
        use super::kind::Codec;
        use super::stream::{decoder, zip_lzma_decoder};
        let limits = &self.limits;
        let raw = self
            .zip
            .by_index_raw(index)
            .map_err(|error| convert_error(error, limits))?;
        let (size, stored_crc, mut bytes) = (raw.size(), raw.crc32(), Vec::new());
        let decoder = match raw.compression() {
            CompressionMethod::XZ => Ok(decoder(Codec::Xz, raw, limits)),
            CompressionMethod::ZSTD => Ok(decoder(Codec::Zstandard, raw, limits)),
            _ => zip_lzma_decoder(raw, size, limits),
        };
        let read = decoder.and_then(|decoder| read_exactly(decoder, len, len == size, &mut bytes));
        read.map_err(|error| decoder_error(Kind::Zip, error, limits))?;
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
