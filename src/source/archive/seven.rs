//! 7z archives. Their files lie end to end in blocks; in a solid one a block holds many.

use std::io::{self, BufReader, Read};
use std::ops::Range;
use std::sync::Arc;

use sevenz_rust2::{Archive, BlockDecoder, EncoderMethod, Error as SevenError, Password};

use super::cursor::{Cursor, Reporting};
use super::kind::Kind;
use super::solid::{Sequence, Solid};
use super::unit::{encrypted, failure};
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
    let (archive, inside) = (Arc::new(archive), file.nested()?);
    let (mut blocks, mut files) = (
        vec![Vec::<Range<u64>>::new(); archive.blocks.len()],
        Vec::new(),
    );
    for (entry, &block) in (archive.files.iter()).zip(&archive.stream_map.file_block_index) {
        let Some(block) = block.filter(|&block| entry.has_stream && block < blocks.len()) else {
            continue;
        };
        if entry.name.len() <= PATH_BYTES {
            files.push((&entry.name, block, blocks[block].len()));
        }
        let start = blocks[block].last().map_or(0, |last| last.end);
        blocks[block].push(start..start.saturating_add(entry.size));
    }
    let solid = |(number, places)| {
        let block = Block {
            archive: Arc::clone(&archive),
            file: file.clone(),
            number,
        };
        Solid::new(block, places, Vec::new(), allowance)
    };
    let blocks: Vec<_> = blocks.into_iter().enumerate().map(solid).collect();
    let member = |(path, block, number): (&String, usize, usize)| {
        let (store, len) = blocks[block].member(number);
        Ok((
            path.clone(),
            inside.member(path, 0, 0)?.with_store(store, len),
        ))
    };
    files.into_iter().map(member).collect()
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

struct Block {
    archive: Arc<Archive>,
    file: Source,
    number: usize,
}

impl Sequence for Block {
    fn decode(&self, visit: &mut dyn FnMut(&mut dyn Read) -> io::Result<bool>) -> Result<()> {
        let (limits, password) = (&self.file.access().limits, Password::empty());
        let mut packed = BufReader::new(Reporting::new(&self.file));
        let decoder = BlockDecoder::new_with_memory_limit(
            1,
            limits.decoder_kib() as usize,
            self.number,
            &self.archive,
            &password,
            &mut packed,
        );
        let decoded =
            decoder.for_each_entries(&mut |entry, reader| Ok(!entry.has_stream || visit(reader)?));
        decoded.map(drop).map_err(|error| refused(error, limits))
    }
}
