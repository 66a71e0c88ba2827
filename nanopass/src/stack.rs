//! Room for recursion.

use std::cell::Cell;
use std::thread;

/// The stack for trees that are hundreds of thousands of levels deep.
const FULL_BYTES: usize = 1 << 30;

thread_local! {
    /// The size of the deep stack that this thread is on, if it is on one.
    static GRANTED: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `work` with room for recursion over trees that are hundreds of thousands of levels deep.
///
/// The room is address space, which costs memory only where it is used. Reserving it once is faster
/// than a test in every generated function, and it also covers `Clone` and `Drop`. A reader should
/// still refuse input beyond some depth. Where the host caps memory, the room is at most a quarter
/// of what is left.
///
/// Windows counts all of the room as used, unless the caller is a [`deep_thread`].
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(Option<usize>);
    impl Drop for Restore {
        fn drop(&mut self) {
            GRANTED.set(self.0);
        }
    }

    let has_half_of = |bytes: &usize| stacker::remaining_stack() >= Some(bytes / 2);
    let bytes = GRANTED.get().filter(has_half_of).unwrap_or_else(affordable_bytes);
    let _restore = Restore(GRANTED.replace(Some(bytes)));
    stacker::maybe_grow(bytes / 2, bytes, work)
}

/// A thread whose own stack is deep enough for [`with_deep_stack`].
pub fn deep_thread() -> thread::Builder {
    thread::Builder::new().stack_size(affordable_bytes())
}

/// `stacker` panics if it is refused, so this asks first.
#[cfg(unix)]
fn affordable_bytes() -> usize {
    use memmap2::MmapOptions;

    /// A thread has about this much already.
    const LEAST_BYTES: usize = 1 << 20;
    /// A stack takes one part in so many of what a cap, such as `ulimit -v`, has left.
    const SHARE: usize = 4;

    let is_affordable = |bytes: usize| {
        let rest = MmapOptions::new().len((SHARE - 1) * bytes).no_reserve_swap().map_anon();
        rest.is_ok() && MmapOptions::new().len(bytes).map_anon().is_ok()
    };
    let mut bytes = FULL_BYTES;
    while bytes > LEAST_BYTES && !is_affordable(bytes) {
        bytes /= 2;
    }
    bytes
}

/// WebAssembly keeps only some variables on this stack. The calls themselves are on one of its
/// host's, which is far smaller and cannot be replaced, so that is the one to run out.
#[cfg(not(unix))]
fn affordable_bytes() -> usize {
    if cfg!(target_family = "wasm") { FULL_BYTES / 32 } else { FULL_BYTES }
}

/// Runs one level of a recursion, on a further piece of stack if this one is nearly used up.
#[inline]
pub(crate) fn one_level<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 2 << 20, work)
}

/// How deep a tree can be and still be dropped on the caller's stack.
///
/// Dropping recurses, and is the one thing that cannot move to another stack by itself.
pub(crate) fn droppable_depth() -> usize {
    const BYTES_PER_LEVEL: usize = 384;
    stacker::remaining_stack().map_or(usize::MAX, |bytes| bytes / BYTES_PER_LEVEL)
}
