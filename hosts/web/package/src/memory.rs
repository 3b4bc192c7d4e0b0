//! An allocator that counts the bytes in use, and throws our own error when memory runs out.

#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "../../package/scripts/stack.ts")]
extern "C" {
    #[wasm_bindgen(js_name = throwOutOfMemory)]
    fn throw_out_of_memory();
}

static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);

#[wasm_bindgen]
pub fn bytes_in_use() -> usize {
    BYTES_IN_USE.load(Relaxed)
}

struct CountingAllocator;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// Updates the count, or throws if `block` is null. Returning null would end in a trap. An
/// exception also leaves the module without running destructors, but it can say why.
#[inline(never)]
fn counted(block: *mut u8, old_size: usize, new_size: usize) -> *mut u8 {
    if block.is_null() {
        throw_out_of_memory();
    } else {
        BYTES_IN_USE.fetch_sub(old_size, Relaxed);
        BYTES_IN_USE.fetch_add(new_size, Relaxed);
    }
    block
}

// SAFETY: each call goes unchanged to the system's allocator, which has returned before anything is
// thrown.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        counted(unsafe { System.alloc(layout) }, 0, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        counted(unsafe { System.alloc_zeroed(layout) }, 0, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        let moved = unsafe { System.realloc(block, layout, new_size) };
        counted(moved, layout.size(), new_size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        BYTES_IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}
