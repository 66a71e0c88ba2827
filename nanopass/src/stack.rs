/// Runs `work` with room for recursion over trees that are hundreds of thousands of levels deep.
///
/// The room is address space, which costs memory only where it is used. Reserving it once is faster
/// than a test in every generated function, and it also covers `Clone` and `Drop`. A reader should
/// still refuse input beyond some depth.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    const RESERVED_BYTES: usize = 1 << 30;
    stacker::maybe_grow(RESERVED_BYTES / 2, RESERVED_BYTES, work)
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
