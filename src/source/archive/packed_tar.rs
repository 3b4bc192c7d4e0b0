//! Reads a compressed tar. It is listed in one pass and never held whole, so it may be of any size.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::Members;
use super::solid::{Solid, SolidDecoder, has_spare_room, prefix_len};
use super::stream::Compressed;
use super::tar::{self, Directory, MAX_HEADER_BYTES};
use super::unit::read_exactly;
use crate::error::Result;
use crate::source::{ByteBudget, Source};

/// Lists the tar's members. They are put in a folder called `name`, as they would be if the tar
/// were a file of that name.
pub(super) fn members(stream: Compressed, name: &str, budget: &ByteBudget) -> Result<Members> {
    let inside = stream.file.member(name, 0, 0)?.nested()?.nested()?;
    let (directory, prefixes) = list(&stream, budget)?;
    let ranges = directory.ranges.clone();
    let decoder = PackedTar {
        stream,
        ranges: ranges.clone(),
    };
    let solid = Solid::new(decoder, ranges, prefixes, budget);
    let stored = |path: &str, number| {
        let (store, len) = solid.member(number);
        Ok(inside.member(path, 0, 0)?.with_store(store, len))
    };
    let in_folder = |(path, file): (String, Source)| (format!("{name}/{path}"), file);
    let members = directory.members(&inside, stored)?;
    Ok(members.into_iter().map(in_folder).collect())
}

type Prefixes = Vec<(usize, Vec<u8>)>;

fn list(stream: &Compressed, budget: &ByteBudget) -> Result<(Directory, Prefixes)> {
    let (quota, mut prefixes) = (Cell::new(MAX_HEADER_BYTES), Vec::new());
    let mut forward = ForwardReader {
        decoder: stream.decoder(),
        stream,
        budget,
        position: 0,
        quota: &quota,
    };
    let directory = Directory::read(&mut forward, |number, range, file| {
        let len = prefix_len(range, budget);
        if has_spare_room(len, budget) {
            let mut prefix = Vec::new();
            quota.set(quota.get() + len);
            read_exactly(file, len, false, &mut prefix)?;
            prefixes.push((number, prefix));
        }
        Ok(())
    });
    // The checksum comes at the end of the stream, after any padding.
    let checked = directory.and_then(|it| io::copy(&mut forward, &mut io::sink()).map(|_| it));
    let directory = checked.map_err(|error| tar::convert_error(error, &budget.limits))?;
    Ok((directory, prefixes))
}

/// The decoded stream, with the `Seek` that the tar reader needs. It seeks forward only, by
/// decoding.
struct ForwardReader<'a> {
    decoder: Box<dyn Read>,
    stream: &'a Compressed,
    budget: &'a ByteBudget,
    position: u64,
    /// The number of bytes that may still be read. Skipped bytes do not count.
    quota: &'a Cell<u64>,
}

impl ForwardReader<'_> {
    /// Marks an error as the decompressor's, so that it is not mistaken for an error in the tar.
    fn decoder_error(&self, error: io::Error) -> io::Error {
        io::Error::other(self.stream.decoder_error(error))
    }
}

impl Read for ForwardReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self
            .decoder
            .read(buffer)
            .map_err(|it| self.decoder_error(it))?;
        let left = self.quota.get().checked_sub(len as u64);
        self.quota.set(left.ok_or(io::ErrorKind::QuotaExceeded)?);
        (self.budget.decode(len as u64)).map_err(io::Error::other)?;
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for ForwardReader<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let SeekFrom::Current(distance @ 0..) = to else {
            return Err(io::ErrorKind::NotSeekable.into());
        };
        let distance = distance.unsigned_abs();
        self.budget.decode(distance).map_err(io::Error::other)?;
        skip(&mut self.decoder, distance).map_err(|it| self.decoder_error(it))?;
        self.position += distance;
        Ok(self.position)
    }
}

fn skip(decoder: &mut dyn Read, mut len: u64) -> io::Result<()> {
    let mut piece = vec![0; len.min(1 << 16) as usize];
    while len > 0 {
        let step = len.min(piece.len() as u64);
        decoder.read_exact(&mut piece[..step as usize])?;
        len -= step;
    }
    Ok(())
}

struct PackedTar {
    stream: Compressed,
    ranges: Vec<Range<u64>>,
}

impl SolidDecoder for PackedTar {
    /// Decodes without verifying the checksum, because listing has already read the whole stream
    /// and verified it.
    fn decode(&self, visit: &mut dyn FnMut(&mut dyn Read) -> io::Result<bool>) -> Result<()> {
        let mut decode = || {
            let (mut decoder, mut position) = (self.stream.decoder(), 0);
            for range in &self.ranges {
                skip(&mut decoder, range.start - position)?;
                let mut member = (&mut decoder).take(range.end - range.start);
                if !visit(&mut member)? {
                    break;
                }
                position = range.end - member.limit();
            }
            Ok(())
        };
        decode().map_err(|error| self.stream.decoder_error(error))
    }
}
