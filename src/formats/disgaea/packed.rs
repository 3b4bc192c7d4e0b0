//! A file stored as IMY chunks, which are unpacked as they are read.

use std::sync::{Arc, Mutex, PoisonError};

use super::imy::{self, Chunk, Header};
use super::workspace::{FileId, Workspace};
use super::{entry_count, pspfs, word_at};
use crate::error::{Error, Result};
use crate::source::{Reader, Source, Store};

/// The size of the header, which holds the chunk count and the chunk size.
const HEADER_BYTES: u64 = 8;
/// The most padding between the table and the first chunk. Looking farther into content that is
/// itself packed could mean unpacking all of it.
const MAX_PADDING: u64 = 64 << 10;

pub(super) fn is_packed(file: &Source) -> Result<bool> {
    let (Some(count), Some(first)) = (entry_count(file)?, word_at(file, HEADER_BYTES)?) else {
        return Ok(false);
    };
    let first = u64::from(first);
    let table_end = HEADER_BYTES + 4 * u64::from(count);
    Ok((table_end..table_end + MAX_PADDING).contains(&first)
        && file.peek(first, 4)? == imy::SIGNATURE)
}

/// Returns the content of `file`, however many times it is packed. A file that is not packed is
/// returned as it is.
pub(super) fn unpack(file: &Source, workspace: &Arc<Workspace>) -> Result<Source> {
    let (mut file, mut is_wrapped) = (file.clone(), is_packed(file)?);
    while is_wrapped {
        let packed = Packed::open(&file, workspace).map_err(|error| error.in_file(file.name()))?;
        let len = packed.len;
        file = file.unpacked(packed, len)?;
        // This test may read a damaged chunk that the content does not need, so errors are ignored.
        is_wrapped = is_packed(&file).unwrap_or(false);
        // One unpacker reading on demand from another would multiply their work.
        if is_wrapped || pspfs::is_pspfs(&file)? {
            let kept = workspace.budget.keep(len);
            kept.map_err(|error| error.in_file(file.name()))?;
            file = file.in_memory()?;
        }
    }
    Ok(file)
}

struct Packed {
    file: Source,
    id: FileId,
    workspace: Arc<Workspace>,
    slots: Vec<Slot>,
    /// The length of the unpacked content.
    len: u64,
    scan: Mutex<HistoryScan>,
}

/// A chunk's offset in the packed file, and its range in the unpacked content.
struct Slot {
    offset: u32,
    start: u64,
    end: u64,
}

/// A single pass through the chunks from the first, which goes only as far as a chunk that repeats
/// earlier output requires. It saves the output before each chunk, so that no chunk has to unpack
/// the others again.
#[derive(Default)]
struct HistoryScan {
    histories: Vec<Result<Vec<u8>>>,
    /// The most recent output, which goes back no further than the last damaged chunk.
    window: Vec<u8>,
    /// The error of the last damaged chunk.
    damage: Option<Error>,
}

impl Packed {
    fn open(file: &Source, workspace: &Arc<Workspace>) -> Result<Self> {
        let header = file.read("packed file header", 0, HEADER_BYTES)?;
        let mut reader = Reader::new(&header);
        let count = reader.u32_le("chunk count")?;
        let usual_size = reader.u32_le("chunk size")?;
        let table = file.read("chunk table", HEADER_BYTES, 4 * u64::from(count))?;
        let mut len = 0;
        let slots = Reader::with_base(&table, HEADER_BYTES).records(count as usize, |reader| {
            let offset = reader.u32_le("chunk offset")?;
            // A chunk without a header spoils only the reads that touch it.
            let size = Header::read(file, offset.into()).map_or(usual_size, Header::size);
            let start = len;
            len += u64::from(size);
            Ok(Slot {
                offset,
                start,
                end: len,
            })
        })?;
        workspace
            .budget
            .limits
            .check_member("the IMY content", len)?;
        Ok(Self {
            file: file.clone(),
            id: workspace.new_file(),
            workspace: Arc::clone(workspace),
            slots,
            len,
            scan: Mutex::default(),
        })
    }

    fn header(&self, number: usize) -> Result<Header> {
        Header::read(&self.file, self.slots[number].offset.into())
    }

    fn unpack_chunk(
        &self,
        number: usize,
        history: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        let named = |error: Error| error.within(format_args!("chunk {number}"));
        let read = |header| Chunk::read(&self.file, header);
        let chunk = self.header(number).and_then(read).map_err(named)?;
        let history = if chunk.reaches_back() {
            history()?
        } else {
            Vec::new()
        };
        chunk.unpack(&history).map_err(named)
    }

    /// Returns the output just before a chunk, as far back as the chunk's repeats can reach.
    fn history(&self, number: usize) -> Result<Vec<u8>> {
        let mut scan = self.scan.lock().unwrap_or_else(PoisonError::into_inner);
        for next in scan.histories.len()..=number {
            let reach = self.header(next).map_or(0, Header::reach);
            self.workspace.budget.keep(reach as u64)?;
            let history = scan.last(reach);
            let output = self.unpack_chunk(next, || history.clone());
            let Slot { start, end, .. } = self.slots[next];
            scan.append(output, (end - start) as usize);
            scan.histories.push(history);
        }
        scan.histories[number].clone()
    }
}

impl HistoryScan {
    fn last(&self, len: usize) -> Result<Vec<u8>> {
        match &self.damage {
            Some(error) if self.window.len() < len => Err(error.clone()),
            _ => Ok(self.window[self.window.len().saturating_sub(len)..].to_vec()),
        }
    }

    fn append(&mut self, output: Result<Vec<u8>>, size: usize) {
        match output {
            Ok(output) => {
                let zeros = size.saturating_sub(output.len()).min(imy::MAX_REACH);
                self.window.extend(output);
                self.window.resize(self.window.len() + zeros, 0);
                if self.window.len() > 2 * imy::MAX_REACH {
                    self.window = self.window.split_off(self.window.len() - imy::MAX_REACH);
                }
            }
            Err(error) => (self.window, self.damage) = (Vec::new(), Some(error)),
        }
    }
}

impl Store for Packed {
    fn read_at(&self, mut offset: u64, mut buffer: &mut [u8]) -> Result<()> {
        while !buffer.is_empty() {
            let number = self.slots.partition_point(|slot| slot.end <= offset);
            let Slot { start, end, .. } = self.slots[number];
            let unpack = || self.unpack_chunk(number, || self.history(number));
            let output = self.workspace.chunk(self.id, number, unpack)?;
            let (part, rest) = buffer.split_at_mut(buffer.len().min((end - offset) as usize));
            let available = output.get((offset - start) as usize..).unwrap_or_default();
            let (written, zeros) = part.split_at_mut(part.len().min(available.len()));
            written.copy_from_slice(&available[..written.len()]);
            zeros.fill(0);
            (offset, buffer) = (end, rest);
        }
        Ok(())
    }
}
