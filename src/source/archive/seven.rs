//! 7z archives. Their files lie end to end in blocks; in a solid one a block holds many.

use std::io::BufReader;

use sevenz_rust2::{Archive, BlockDecoder, EncoderMethod, Error as SevenError, Password};

use super::kind::Kind;
use super::unit::{Cursor, Units, Unpacker, encrypted, failure, read_exactly};
use super::{DOWNLOAD_AGAIN, Members, PATH_BYTES, damaged, seven_directory};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::{Allowance, Source};

const KIND: Kind = Kind::Seven { start: 0 };
/// Room for some 15,000 files.
const DIRECTORY_MIB: u64 = 2;

/// The archive begins at `start`, after any program that would unpack it.
pub(super) fn members(file: &Source, start: u64, allowance: &Allowance) -> Result<Members> {
    let limits = allowance.limits;
    let file = &file.past(start);
    let directory_len =
        seven_directory::unpacked_len(file).map_err(|error| error.remedy(DOWNLOAD_AGAIN))?;
    if directory_len > DIRECTORY_MIB << 20 {
        let problem = format_args!("the 7z's directory is past the limit of {DIRECTORY_MIB} MiB");
        return Err(Error::new(ErrorKind::Limit, problem).remedy("unpack it with another program"));
    }
    let mut packed = BufReader::new(Cursor::new(file));
    let archive = Archive::read_with_memory_limit(
        &mut packed,
        &Password::empty(),
        limits.decoder_kib() as usize,
    );
    let archive = archive.map_err(|error| refused(error, &limits))?;
    let (mut lens, mut places) = (vec![0_u64; archive.blocks.len()], Vec::new());
    for (entry, &block) in archive
        .files
        .iter()
        .zip(&archive.stream_map.file_block_index)
    {
        let Some(block) = block.filter(|&block| entry.has_stream && block < lens.len()) else {
            continue;
        };
        if entry.name.len() <= PATH_BYTES {
            places.push((entry.name.clone(), block, lens[block], entry.size));
        }
        lens[block] = lens[block].saturating_add(entry.size);
    }
    let units = Units::new(
        Seven {
            archive,
            packed,
            limits,
            lens: lens.clone(),
        },
        allowance,
    );
    let block = |(number, len)| {
        file.unpacked(
            units.get(number, len, "its block of the 7z, which is unpacked whole,"),
            len,
        )
    };
    let blocks = lens
        .into_iter()
        .enumerate()
        .map(block)
        .collect::<Result<Vec<_>>>()?;
    let member = |(path, block, offset, len): (String, usize, u64, u64)| {
        let source = blocks[block].member(&path, offset, len)?;
        Ok((path, source))
    };
    places.into_iter().map(member).collect()
}

fn refused(error: SevenError, limits: &Limits) -> Error {
    match error {
        SevenError::PasswordRequired | SevenError::MaybeBadPassword(_) => encrypted(KIND),
        SevenError::UnsupportedCompressionMethod(method)
            if method == EncoderMethod::AES256_SHA256.name() =>
        {
            encrypted(KIND)
        }
        SevenError::UnsupportedCompressionMethod(method) => {
            let problem = format_args!("this 7z is packed with {method}, which is not read");
            Error::new(ErrorKind::Unsupported, problem).remedy("unpack it first")
        }
        SevenError::MaxMemLimited { .. } => limits.refuse_dictionary(),
        SevenError::Io(error, _) => failure(KIND, error, limits),
        other => damaged(KIND, other),
    }
}

struct Seven {
    archive: Archive,
    packed: BufReader<Cursor>,
    limits: Limits,
    /// Of each block's files together.
    lens: Vec<u64>,
}

impl Unpacker for Seven {
    fn unpack(&mut self, block: usize, len: u64) -> Result<Vec<u8>> {
        let (password, memory) = (Password::empty(), self.limits.decoder_kib() as usize);
        let decoder = BlockDecoder::new_with_memory_limit(
            1,
            memory,
            block,
            &self.archive,
            &password,
            &mut self.packed,
        );
        let (mut bytes, is_whole) = (
            Vec::with_capacity(len as usize + 1),
            len == self.lens[block],
        );
        let unpacked = decoder.for_each_entries(&mut |entry, reader| {
            let wanted = entry.size.min(len - bytes.len() as u64);
            read_exactly(reader, wanted, wanted == entry.size, &mut bytes)?;
            Ok(is_whole || (bytes.len() as u64) < len)
        });
        unpacked.map_err(|error| refused(error, &self.limits))?;
        match bytes.len() as u64 == len {
            true => Ok(bytes),
            false => Err(damaged(KIND, "a block ends before its files do")),
        }
    }
}
