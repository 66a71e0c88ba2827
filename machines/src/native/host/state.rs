use std::mem::offset_of;

/// What the code keeps just below address 0, where no address of the program's reaches.
/// It is the twin of `struct state` in run.c, and serves only to give the offsets.
#[repr(C)]
pub(crate) struct State {
    services: [u64; 256],
    code: u64,
    callees: u64,
    steps: u64,
    next_free: u32,
    free_end: u32,
    heap_end: u32,
    memory_end: u32,
}

const _: () = assert!(size_of::<State>() == 2088, "run.c asserts the same of its twin");

impl State {
    /// The host calls that the program uses, as an array of pointers.
    pub(crate) const SERVICES: i32 = below_base(offset_of!(State, services));
    /// A pointer to the start of the code.
    pub(crate) const CODE: i32 = below_base(offset_of!(State, code));
    /// A pointer to each function's offset in the code and its number of parameters.
    pub(crate) const CALLEES: i32 = below_base(offset_of!(State, callees));
    /// How many more steps may be taken.
    pub(crate) const STEPS: i32 = below_base(offset_of!(State, steps));
    /// The address of the next record.
    pub(crate) const NEXT_FREE: i32 = below_base(offset_of!(State, next_free));
    /// The end of the run of free words that starts there.
    pub(crate) const FREE_END: i32 = below_base(offset_of!(State, free_end));
    /// The end of the heap.
    pub(crate) const HEAP_END: i32 = below_base(offset_of!(State, heap_end));
    /// How far the heap may grow.
    pub(crate) const MEMORY_END: i32 = below_base(offset_of!(State, memory_end));

    /// Where the argument is that has this position among those that are passed in memory.
    pub(crate) fn spilled_argument(position: usize) -> i32 {
        below_base(0) - 4 * (position as i32 + 1)
    }
}

const fn below_base(offset: usize) -> i32 {
    offset as i32 - size_of::<State>() as i32
}
