//! A compressed tar. It is listed in one pass and never held whole, so it may be of any size.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::Members;
use super::solid::{Sequence, Solid, has_spare_room, prefix_len};
use super::stream::Compressed;
use super::tar::{self, Directory, HEADERS_BYTES};
use super::unit::read_exactly;
use crate::error::Result;
use crate::source::{Allowance, Source};

/// The members lie in a folder called `name`, as they would if the tar were a file by that name.
pub(super) fn members(stream: Compressed, name: &str, allowance: &Allowance) -> Result<Members> {
    let inside = stream.file.member(name, 0, 0)?.nested()?.nested()?;
    let (directory, prefixes) = list(&stream, allowance)?;
    let places = directory.places.clone();
    let sequence = PackedTar {
        stream,
        places: places.clone(),
    };
    let solid = Solid::new(sequence, places, prefixes, allowance);
    let stored = |path: &str, number| {
        let (store, len) = solid.member(number);
        Ok(inside.member(path, 0, 0)?.with_store(store, len))
    };
    let in_folder = |(path, file): (String, Source)| (format!("{name}/{path}"), file);
    let members = directory.members(&inside, stored)?;
    Ok(members.into_iter().map(in_folder).collect())
}

type Prefixes = Vec<(usize, Vec<u8>)>;

fn list(stream: &Compressed, allowance: &Allowance) -> Result<(Directory, Prefixes)> {
    let (quota, mut prefixes) = (Cell::new(HEADERS_BYTES), Vec::new());
    let mut forward = Forward {
        decoder: stream.decoder(),
        stream,
        allowance,
        position: 0,
        quota: &quota,
    };
    let directory = Directory::read(&mut forward, |number, place, file| {
        let len = prefix_len(place, allowance);
        if has_spare_room(len, allowance) {
            let mut prefix = Vec::new();
            quota.set(quota.get() + len);
            read_exactly(file, len, false, &mut prefix)?;
            prefixes.push((number, prefix));
        }
        Ok(())
    });
    // The checksum comes at the end of the stream, after any padding.
    let checked = directory.and_then(|it| io::copy(&mut forward, &mut io::sink()).map(|_| it));
    let directory = checked.map_err(|error| tar::refused(error, &allowance.limits))?;
    Ok((directory, prefixes))
}

/// The decoded stream as a tar reader wants it. Seeking goes forward only, by decoding.
struct Forward<'a> {
    decoder: Box<dyn Read>,
    stream: &'a Compressed,
    allowance: &'a Allowance,
    position: u64,
    /// How many more bytes may be read, as opposed to passed over.
    quota: &'a Cell<u64>,
}

impl Forward<'_> {
    /// Blames the compression, so that the tar reader does not take the error for its own.
    fn failure(&self, error: io::Error) -> io::Error {
        io::Error::other(self.stream.failure(error))
    }
}

impl Read for Forward<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.decoder.read(buffer).map_err(|it| self.failure(it))?;
        let left = self.quota.get().checked_sub(len as u64);
        self.quota.set(left.ok_or(io::ErrorKind::QuotaExceeded)?);
        (self.allowance.decode(len as u64)).map_err(io::Error::other)?;
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for Forward<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let SeekFrom::Current(way @ 0..) = to else {
            return Err(io::ErrorKind::NotSeekable.into());
        };
        let way = way.unsigned_abs();
        self.allowance.decode(way).map_err(io::Error::other)?;
        pass_over(&mut self.decoder, way).map_err(|it| self.failure(it))?;
        self.position += way;
        Ok(self.position)
    }
}

fn pass_over(decoder: &mut dyn Read, mut len: u64) -> io::Result<()> {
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
    places: Vec<Range<u64>>,
}

impl Sequence for PackedTar {
    /// Listing has already read the whole stream and compared its checksum.
    fn decode(&self, visit: &mut dyn FnMut(&mut dyn Read) -> io::Result<bool>) -> Result<()> {
        let mut decode = || {
            let (mut decoder, mut position) = (self.stream.decoder(), 0);
            for place in &self.places {
                pass_over(&mut decoder, place.start - position)?;
                let mut member = (&mut decoder).take(place.end - place.start);
                if !visit(&mut member)? {
                    break;
                }
                position = place.end - member.limit();
            }
            Ok(())
        };
        decode().map_err(|error| self.stream.failure(error))
    }
}
