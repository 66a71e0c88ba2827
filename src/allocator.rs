//! Passes allocate and free a node at a time, which mimalloc does much faster than libc.

#![expect(unsafe_code, reason = "mimalloc is written in C")]

use libmimalloc_sys::*;
use std::alloc::{GlobalAlloc, Layout};

/// Every block is aligned to this. Asking for no more takes a third of the instructions.
const USUAL_ALIGNMENT: usize = 8;

struct Mimalloc;

#[global_allocator]
static ALLOCATOR: Mimalloc = Mimalloc;

// SAFETY: each call gives a block of the layout's size and alignment, or null.
unsafe impl GlobalAlloc for Mimalloc {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match layout.align() {
            ..=USUAL_ALIGNMENT => unsafe { mi_malloc(layout.size()).cast() },
            alignment => unsafe { mi_malloc_aligned(layout.size(), alignment).cast() },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { mi_zalloc_aligned(layout.size(), layout.align()).cast() }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { mi_realloc_aligned(block.cast(), size, layout.align()).cast() }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi_free(block.cast()) }
    }
}

/// By default the first allocation reserves 1 GiB, which under `ulimit -v` may be all that there is.
/// That comes before `main`, so the loader has to run this.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array")]
static RESERVE_LITTLE_AT_A_TIME: extern "C" fn() = {
    use std::ffi::{c_int, c_long};

    /// `mi_option_arena_reserve`, which the crate does not name.
    const ARENA_KIB: c_int = 23;
    unsafe extern "C" {
        safe fn mi_option_set(option: c_int, value: c_long);
    }
    extern "C" fn set_arena() {
        mi_option_set(ARENA_KIB, 64 << 10);
    }
    set_arena
};
