//! Reads 7z archives. Their files lie end to end in blocks, and a solid archive has many files in
//! one block.

use std::io::{self, BufReader, Read};
use std::ops::Range;
use std::sync::Arc;

use sevenz_rust2::{Archive, BlockDecoder, EncoderMethod, Error as SevenError, Password};

use super::cursor::{Cursor, ProgressCursor};
use super::kind::Kind;
use super::solid::{Solid, SolidDecoder};
use super::unit::{decoder_error, encrypted};
use super::{DOWNLOAD_AGAIN, MAX_PATH_BYTES, Members, damaged, seven_directory};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::source::{ByteBudget, Source};

const KIND: Kind = Kind::Seven { start: 0 };
/// The limit on the directory's size. It allows about 15,000 files.
const MAX_DIRECTORY_MIB: u64 = 2;

/// Lists the members of the archive that begins at `start`, after any self-extractor.
pub(super) fn members(file: &Source, start: u64, budget: &ByteBudget) -> Result<Members> {
    let limits = budget.limits;
    let file = &file.without_prefix(start);
    let directory_len =
        seven_directory::unpacked_len(file).map_err(|error| error.remedy(DOWNLOAD_AGAIN))?;
    if directory_len > MAX_DIRECTORY_MIB << 20 {
        let problem =
            format_args!("the 7z's directory is past the limit of {MAX_DIRECTORY_MIB} MiB");
        return Err(Error::new(ErrorKind::Limit, problem).remedy("unpack it with another program"));
    }
    let mut packed = BufReader::new(Cursor::new(file));
    let archive = Archive::read_with_memory_limit(
        &mut packed,
        &Password::empty(),
        limits.decoder_kib() as usize,
    );
    let archive = archive.map_err(|error| convert_error(error, &limits))?;
    let (archive, inside) = (Arc::new(archive), file.nested()?);
    let (mut blocks, mut files) = (
        vec![Vec::<Range<u64>>::new(); archive.blocks.len()],
        Vec::new(),
    );
    for (entry, &block) in (archive.files.iter()).zip(&archive.stream_map.file_block_index) {
        let Some(block) = block.filter(|&block| entry.has_stream && block < blocks.len()) else {
            continue;
        };
        if entry.name.len() <= MAX_PATH_BYTES {
            files.push((&entry.name, block, blocks[block].len()));
        }
        let start = blocks[block].last().map_or(0, |last| last.end);
        blocks[block].push(start..start.saturating_add(entry.size));
    }
    let solid = |(number, ranges)| {
        let block = Block {
            archive: Arc::clone(&archive),
            file: file.clone(),
            number,
        };
        Solid::new(block, ranges, Vec::new(), budget)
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

fn convert_error(error: SevenError, limits: &Limits) -> Error {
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
        SevenError::MaxMemLimited { .. } => limits.dictionary_error(),
        SevenError::Io(error, _) => decoder_error(KIND, error, limits),
        other => damaged(KIND, other),
    }
}

struct Block {
    archive: Arc<Archive>,
    file: Source,
    number: usize,
}

impl SolidDecoder for Block {
    fn decode(&self, visit: &mut dyn FnMut(&mut dyn Read) -> io::Result<bool>) -> Result<()> {
        let (limits, password) = (&self.file.access().limits, Password::empty());
        let mut packed = BufReader::new(ProgressCursor::new(&self.file));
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
        decoded
            .map(drop)
            .map_err(|error| convert_error(error, limits))
    }
}
