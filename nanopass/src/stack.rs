/// Runs `work` with room for recursion over trees that are hundreds of thousands of levels deep.
///
/// The room is address space, which costs memory only where it is used. Reserving it once is faster
/// than a test in every generated function, and it also covers `Clone` and `Drop`. A reader should
/// still refuse input beyond some depth.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    const RESERVED_BYTES: usize = 1 << 30;
    stacker::maybe_grow(RESERVED_BYTES / 2, RESERVED_BYTES, work)
}
