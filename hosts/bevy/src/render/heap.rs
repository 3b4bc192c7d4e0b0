//! The memory that the shader reads: blocks of bytes in one long run of texels, wrapped into rows.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::allocator::Allocator;

pub(super) const TEXEL_BYTES: usize = 16;
/// The texture's width, which every device supports. The shader has the same number.
pub(super) const ROW_TEXELS: u32 = 2048;
pub(super) const ROW_BYTES: usize = ROW_TEXELS as usize * TEXEL_BYTES;
/// The texture's smallest height. A few sprites fit in it, so they never cause a reallocation.
const MIN_ROWS: u32 = 8;

/// A position in the heap, in texels.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(super) struct Address(pub u32);

type Freed = Arc<Mutex<Vec<Range<u32>>>>;

/// An allocation in the heap, which is freed when this value is dropped.
pub(super) struct Block {
    texels: Range<u32>,
    freed: Freed,
}

impl Block {
    pub fn address(&self) -> Address {
        Address(self.texels.start)
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        let mut freed = self.freed.lock().unwrap_or_else(PoisonError::into_inner);
        freed.push(self.texels.clone());
    }
}

#[derive(Default)]
pub(super) struct Heap {
    /// A copy of the texture, from which the texture is recreated when it grows or the device is
    /// lost.
    bytes: Vec<u8>,
    allocator: Allocator,
    freed: Freed,
    dirty_rows: BTreeSet<u32>,
    max_rows: u32,
}

impl Heap {
    /// Copies `bytes` into a new block. Returns `None` if the device's largest texture has no room
    /// for them.
    pub fn add(&mut self, bytes: &[u8]) -> Option<Block> {
        let length = u32::try_from(bytes.len().div_ceil(TEXEL_BYTES).max(1)).ok()?;
        let texels = (self.allocator).allocate(length, self.max_rows * ROW_TEXELS)?;
        if texels.end > self.rows() * ROW_TEXELS {
            self.grow(texels.end.div_ceil(ROW_TEXELS));
        }
        self.bytes[texels.start as usize * TEXEL_BYTES..][..bytes.len()].copy_from_slice(bytes);
        (self.dirty_rows).extend(texels.start / ROW_TEXELS..texels.end.div_ceil(ROW_TEXELS));
        let freed = self.freed.clone();
        Some(Block { texels, freed })
    }

    /// Reclaims the blocks that were dropped, and clears the dirty rows, which the GPU has received
    /// by now.
    pub fn begin_frame(&mut self, max_rows: u32) {
        // The shader counts bytes in 32 bits.
        self.max_rows = max_rows.min(u32::MAX / ROW_BYTES as u32);
        self.dirty_rows.clear();
        let mut freed = self.freed.lock().unwrap_or_else(PoisonError::into_inner);
        freed.drain(..).for_each(|it| self.allocator.free(it));
    }

    /// Returns whether a new heap with the same blocks would be far smaller.
    pub fn is_sparse(&self) -> bool {
        self.rows() > MIN_ROWS && self.allocator.used() <= self.rows() * ROW_TEXELS / 4
    }

    fn grow(&mut self, needed_rows: u32) {
        let rows = (needed_rows + needed_rows / 2).max(MIN_ROWS);
        let length = rows.min(self.max_rows) as usize * ROW_BYTES;
        self.bytes.reserve_exact(length - self.bytes.len());
        self.bytes.resize(length, 0);
    }

    pub fn rows(&self) -> u32 {
        (self.bytes.len() / ROW_BYTES) as u32
    }

    pub fn bytes_of(&self, rows: Range<u32>) -> &[u8] {
        &self.bytes[rows.start as usize * ROW_BYTES..rows.end as usize * ROW_BYTES]
    }

    /// Returns the runs of rows that were written in this display frame.
    pub fn dirty_runs(&self) -> Vec<Range<u32>> {
        let mut runs = Vec::<Range<u32>>::new();
        for &row in &self.dirty_rows {
            match runs.last_mut() {
                Some(run) if run.end == row => run.end += 1,
                _ => runs.push(row..row + 1),
            }
        }
        runs
    }
}
