//! Unpacks one IMY chunk, which consists of runs of literal words and repeats from the line above.
//!
//! Source: the file library of ProgSys/pg_disatools.

use std::fmt::Display;

use crate::error::{Error, ErrorKind, Result};
use crate::source::{Reader, Source};

pub(super) const SIGNATURE: &[u8] = b"IMY\0";

/// The farthest back that a repeat can reach in any chunk.
pub(super) const MAX_REACH: usize = u16::MAX as usize + WORD;

const HEADER_BYTES: u64 = 0x22;
const METHOD_OFFSET: u64 = 0x0A;
const WORD: usize = 2;
/// The most bytes that one instruction yields.
const MAX_RUN_BYTES: usize = 16 * WORD;

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    /// Where the chunk lies in the packed file.
    offset: u64,
    /// The length of a line in bytes.
    stride: u16,
    method: u8,
    lines: u16,
    instruction_count: u16,
}

impl Header {
    pub(super) fn read(file: &Source, offset: u64) -> Result<Self> {
        let bytes = file.read("IMY header", offset, HEADER_BYTES)?;
        if !bytes.starts_with(SIGNATURE) {
            return Err(Error::invalid("IMY signature", offset, "is missing"));
        }
        let reader = Reader::with_base(&bytes, offset);
        Ok(Self {
            offset,
            stride: reader.at(0x08).u16_le("IMY stride")?,
            method: reader.at(METHOD_OFFSET as usize).u8("IMY method")?,
            lines: reader.at(0x0C).u16_le("IMY line count")?,
            instruction_count: reader.at(0x20).u16_le("IMY instruction count")?,
        })
    }

    /// Returns the chunk's unpacked size in bytes.
    pub(super) fn size(self) -> u32 {
        u32::from(self.stride) * u32::from(self.lines)
    }

    /// Returns how many bytes before the chunk its repeats can reach.
    pub(super) fn reach(self) -> usize {
        match self.size() {
            0 => 0,
            _ => usize::from(self.stride) + WORD,
        }
    }

    fn instructions_offset(self) -> u64 {
        self.offset + HEADER_BYTES
    }

    fn literals_offset(self) -> u64 {
        self.instructions_offset() + u64::from(self.instruction_count)
    }

    fn check_method(self) -> Result<()> {
        if self.method >> 4 == 1 {
            return Ok(());
        }
        let (method, offset) = (self.method, self.offset + METHOD_OFFSET);
        Err(Error::new(
            ErrorKind::Unsupported,
            format_args!("IMY method at {offset:#x} is {method:#04x}, which is unsupported"),
        )
        .remedy("sprites use methods 0x10 to 0x1f, so this is a font picture or is corrupt"))
    }
}

/// A decoded instruction. Lengths and distances are in bytes.
#[derive(Clone, Copy)]
enum Instruction {
    /// Copies the next literals.
    Literals { len: usize },
    /// Copies one earlier literal again.
    Recall { behind: usize },
    /// Copies earlier output. A stride under one word gives a distance of 0.
    Repeat { distance: usize, len: usize },
}

impl Instruction {
    #[inline]
    fn decode(byte: u8, stride: usize) -> Self {
        let len = (usize::from(byte & 15) + 1) * WORD;
        match byte {
            0x00..=0x0F => Self::Literals { len },
            0x10..=0xBF => Self::Recall {
                behind: usize::from(byte - 15) * WORD,
            },
            0xC0..=0xFF => {
                let distances = [WORD, stride, stride + WORD, stride.saturating_sub(WORD)];
                let distance = distances[usize::from(byte >> 4 & 3)];
                Self::Repeat { distance, len }
            }
        }
    }
}

/// A chunk's stored bytes. Only as many are read as the output can use, so the work of unpacking is
/// bounded by the output's size even if chunks overlap.
pub(super) struct Chunk {
    header: Header,
    instructions: Vec<u8>,
    /// The literal words, followed by [`MAX_RUN_BYTES`] spare bytes.
    literals: Vec<u8>,
}

impl Chunk {
    pub(super) fn read(file: &Source, header: Header) -> Result<Self> {
        header.check_method()?;
        let max_words = header.size().div_ceil(WORD as u32);
        let count = max_words.min(header.instruction_count.into());
        let instructions = file.read(
            "IMY instruction list",
            header.instructions_offset(),
            count.into(),
        )?;
        let run = |&byte: &u8| if byte < 16 { u32::from(byte) + 1 } else { 0 };
        let words = max_words.min(instructions.iter().map(run).sum());
        let mut literals = file.peek(header.literals_offset(), u64::from(words) * WORD as u64)?;
        literals.extend([0; MAX_RUN_BYTES]);
        Ok(Self {
            header,
            instructions,
            literals,
        })
    }

    /// Returns whether any repeat starts before this chunk's own output.
    pub(super) fn reaches_back(&self) -> bool {
        let end = self.header.reach().min(self.header.size() as usize);
        let mut position = 0;
        for &byte in &self.instructions {
            position += match Instruction::decode(byte, self.header.stride.into()) {
                _ if position >= end => break,
                Instruction::Repeat { distance, .. } if distance > position => return true,
                Instruction::Repeat { len, .. } | Instruction::Literals { len } => len,
                Instruction::Recall { .. } => WORD,
            };
        }
        false
    }

    /// Unpacks the chunk, given the output that precedes it in `history`. If the instructions run
    /// out early, the result is shorter than the chunk's size, and the rest counts as zeros.
    pub(super) fn unpack(&self, history: &[u8]) -> Result<Vec<u8>> {
        let size = (self.header.size() as usize).min(self.instructions.len() * MAX_RUN_BYTES);
        let end = history.len() + size;
        // Every run is copied at the longest length, and the next overwrites the excess.
        let mut output = vec![0; end + MAX_RUN_BYTES];
        output[..history.len()].copy_from_slice(history);
        let (literals, stride) = (&self.literals[..], self.header.stride.into());
        let literals_end = literals.len() - MAX_RUN_BYTES;
        let (mut position, mut cursor) = (history.len(), 0);
        for (number, &byte) in self.instructions.iter().enumerate() {
            if position >= end {
                break;
            }
            position += match Instruction::decode(byte, stride) {
                Instruction::Literals { len } => {
                    if cursor + len.min(end - position) > literals_end {
                        let offset = self.header.literals_offset() + cursor as u64;
                        return Err(Error::truncated("IMY literal", offset));
                    }
                    output[position..][..MAX_RUN_BYTES]
                        .copy_from_slice(&literals[cursor..][..MAX_RUN_BYTES]);
                    cursor += len;
                    len
                }
                Instruction::Recall { behind } => {
                    let Some(from) = cursor.checked_sub(behind) else {
                        return Err(self.fault(number, "recalls a literal from before the first"));
                    };
                    output[position..][..WORD].copy_from_slice(&literals[from..][..WORD]);
                    WORD
                }
                Instruction::Repeat { distance: 0, .. } => {
                    return Err(self.fault(number, "repeats from a distance of 0"));
                }
                Instruction::Repeat { distance, len } => {
                    let Some(from) = position.checked_sub(distance) else {
                        return Err(
                            self.fault(number, "repeats from before the start of the output")
                        );
                    };
                    repeat(&mut output[from..], distance, len);
                    len
                }
            };
        }
        output.truncate(position.min(end));
        output.drain(..history.len());
        Ok(output)
    }

    #[cold]
    fn fault(&self, instruction: usize, fault: impl Display) -> Error {
        let offset = self.header.instructions_offset() + instruction as u64;
        Error::invalid("IMY instruction", offset, fault)
    }
}

/// Writes at least `len` bytes after the first `distance` of `bytes`, each a copy of the byte
/// `distance` before it.
#[inline]
fn repeat(bytes: &mut [u8], distance: usize, len: usize) {
    let (earlier, run) = bytes.split_at_mut(distance);
    let run = &mut run[..MAX_RUN_BYTES];
    if let Some(source) = earlier.first_chunk::<MAX_RUN_BYTES>() {
        run.copy_from_slice(source);
    } else if let &mut [low, high] = earlier {
        run.copy_from_slice([[low, high]; MAX_RUN_BYTES / WORD].as_flattened());
    } else {
        for (byte, source) in run[..len].iter_mut().zip(earlier.iter().cycle()) {
            *byte = *source;
        }
    }
}
