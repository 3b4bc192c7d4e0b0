//! Reads a single file that is compressed with gzip, xz, Zstandard or bzip2.

use std::io::{self, BufRead, BufReader, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::{LzmaReader, XzReader};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::cursor::ProgressCursor;
use super::kind::{Codec, Kind, is_tar};
use super::unit::{Units, Unpacker, decoder_error, read_exactly};
use super::{Members, packed_tar};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::source::{ByteBudget, Source};

/// The number of bytes that are kept while a stream is unpacked to learn its size.
///
/// Later bytes are only counted, so a file that expands without bound is refused without using the
/// memory for it. A longer file that is within the limits is unpacked a second time.
const KEPT_WHILE_COUNTING: u64 = 64 << 20;

pub(super) fn members(file: &Source, codec: Codec, budget: &ByteBudget) -> Result<Members> {
    let name = inner_name(file.base_name());
    let compressed = Compressed {
        file: file.clone(),
        codec,
    };
    let mut head = Vec::new();
    let read = compressed.decoder().take(512).read_to_end(&mut head);
    read.map_err(|error| compressed.decoder_error(error))?;
    if is_tar(&head) {
        return packed_tar::members(compressed, &name, budget);
    }
    let mut stream = Stream {
        compressed,
        kept: Vec::new(),
    };
    let len = stream.count(&budget.for_counting())?;
    let unit = Units::new(stream, budget).get(0, len, "what it unpacks to");
    let inner = file.member(&name, 0, 0)?.unpacked(unit, len)?;
    Ok(vec![(name, inner)])
}

fn inner_name(name: &str) -> String {
    match name.rsplit_once('.') {
        Some((stem, _)) if !stem.trim_matches('.').is_empty() => stem.to_owned(),
        _ => "content".to_owned(),
    }
}

pub(super) struct Compressed {
    pub file: Source,
    codec: Codec,
}

impl Compressed {
    /// Starts a pass from the first byte.
    pub fn decoder(&self) -> Box<dyn Read> {
        decoder(
            self.codec,
            ProgressCursor::new(&self.file),
            &self.file.access().limits,
        )
    }

    pub fn decoder_error(&self, error: io::Error) -> Error {
        decoder_error(Kind::Stream(self.codec), error, &self.file.access().limits)
    }
}

struct Stream {
    compressed: Compressed,
    /// The first unpacked bytes, which were kept while the stream's size was measured.
    kept: Vec<u8>,
}

impl Stream {
    fn count(&mut self, budget: &ByteBudget) -> Result<u64> {
        let (mut decoder, mut piece, mut len) = (self.compressed.decoder(), vec![0; 1 << 16], 0);
        loop {
            let read = decoder.read(&mut piece);
            let piece = &piece[..read.map_err(|error| self.compressed.decoder_error(error))?];
            if piece.is_empty() {
                return Ok(len);
            }
            len += piece.len() as u64;
            budget
                .limits
                .check_member("what it has unpacked to so far", len)?;
            budget.keep(piece.len() as u64)?;
            if len <= KEPT_WHILE_COUNTING {
                self.kept
                    .reserve_exact((len as usize).next_power_of_two() - self.kept.len());
                self.kept.extend_from_slice(piece);
            }
        }
    }
}

impl Unpacker for Stream {
    fn unpack(&mut self, _: usize, len: u64) -> Result<Vec<u8>> {
        if len < self.kept.len() as u64 {
            return Ok(self.kept[..len as usize].to_vec());
        }
        let mut bytes = std::mem::take(&mut self.kept);
        if bytes.len() as u64 != len {
            bytes = Vec::new();
            let read = read_exactly(self.compressed.decoder(), len, false, &mut bytes);
            read.map_err(|error| self.compressed.decoder_error(error))?;
        }
        Ok(bytes)
    }
}

/// Returns a decoder for `packed`. Concatenated streams are read as one, and zeros after them are
/// skipped. A dictionary that exceeds the limit is reported as `OutOfMemory`.
pub(super) fn decoder<'a>(
    codec: Codec,
    packed: impl Read + 'a,
    limits: &Limits,
) -> Box<dyn Read + 'a> {
    let packed = BufReader::with_capacity(1 << 16, packed);
    match codec {
        Codec::Gzip => Box::new(Concatenated {
            current: Some(GzDecoder::new(packed)),
            start: GzDecoder::new,
            finish: GzDecoder::into_inner,
        }),
        Codec::Bzip2 => Box::new(Concatenated {
            current: Some(BzDecoder::new(packed)),
            start: BzDecoder::new,
            finish: BzDecoder::into_inner,
        }),
        Codec::Xz => Box::new(XzReader::new_mem_limit(packed, true, limits.decoder_kib())),
        Codec::Zstandard => {
            let mut frame = FrameDecoder::new();
            frame.set_max_window_size(limits.dictionary_bytes());
            Box::new(ZstandardReader {
                packed,
                frame,
                is_open: false,
            })
        }
    }
}

/// Returns a decoder for LZMA as a zip stores it. The data starts with a version, the length of the
/// properties, and the properties.
pub(super) fn zip_lzma_decoder<'a>(
    mut packed: impl Read + 'a,
    size: u64,
    limits: &Limits,
) -> io::Result<Box<dyn Read + 'a>> {
    let mut header = [0; 9];
    packed.read_exact(&mut header)?;
    let [.., properties, a, b, c, d] = header;
    let dictionary = u32::from_le_bytes([a, b, c, d]);
    if u64::from(dictionary) > limits.dictionary_bytes() {
        return Err(io::ErrorKind::OutOfMemory.into());
    }
    let packed = BufReader::new(packed);
    Ok(Box::new(LzmaReader::new_with_props(
        packed, size, properties, dictionary, None,
    )?))
}

/// Skips the zeros with which a tape or a pipe pads a stream, and returns whether more data
/// follows.
fn has_more(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = packed.fill_buf()?;
        let (len, zeros) = (bytes.len(), bytes.iter().take_while(|&&it| it == 0).count());
        packed.consume(zeros);
        if zeros < len || len == 0 {
            return Ok(len > 0);
        }
    }
}

/// A reader of concatenated streams, which starts a new decoder for each.
struct Concatenated<R, D> {
    current: Option<D>,
    start: fn(R) -> D,
    finish: fn(D) -> R,
}

impl<R: BufRead, D: Read> Read for Concatenated<R, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.current.as_mut().filter(|_| !buffer.is_empty()) {
            if let len @ 1.. = decoder.read(buffer)? {
                return Ok(len);
            }
            if let Some(mut packed) = self.current.take().map(self.finish)
                && has_more(&mut packed)?
            {
                self.current = Some((self.start)(packed));
            }
        }
        Ok(0)
    }
}

/// A reader of concatenated Zstandard frames. `ruzstd` decodes only one frame at a time, and leaves
/// the checksum to its caller.
struct ZstandardReader<R> {
    packed: R,
    frame: FrameDecoder,
    is_open: bool,
}

impl<R: BufRead> ZstandardReader<R> {
    fn open_next(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.packed) {
            Ok(()) => self.is_open = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                io::copy(&mut (&mut self.packed).take(length.into()), &mut io::sink())?;
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl<R: BufRead> Read for ZstandardReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_open {
                if !has_more(&mut self.packed)? {
                    return Ok(0);
                }
                self.open_next()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if !self.frame.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                (self.frame.decode_blocks(&mut self.packed, one_block))
                    .map_err(io::Error::other)?;
            } else {
                let stored = self.frame.get_checksum_from_data();
                if stored.is_some() && stored != self.frame.get_calculated_checksum() {
                    return Err(io::Error::other("a frame's checksum is wrong"));
                }
                self.is_open = false;
            }
        }
    }
}
