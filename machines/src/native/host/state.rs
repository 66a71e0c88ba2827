use std::mem::offset_of;

/// What the code keeps just below address 0, where no address of the program's reaches.
/// It is the twin of `struct state` in run.c, and serves only to give the offsets.
///
/// Below it is a pointer to each function that is called through its address, and below those are
/// the arguments that are passed in memory.
#[repr(C)]
pub(crate) struct State {
    services: [u64; 256],
    steps: u64,
    request: [u64; 4],
    runs: [[u32; 2]; State::RUN_COUNT],
    free: [u32; 2],
    heap_end: u32,
    memory_end: u32,
}

const _: () = assert!(size_of::<State>() == 2616, "run.c asserts the same of its twin");

impl State {
    /// The host calls that the program uses, as an array of pointers.
    pub(crate) const SERVICES: i32 = below_base(offset_of!(State, services));
    /// How many more steps may be taken.
    pub(crate) const STEPS: i32 = below_base(offset_of!(State, steps));
    /// The arguments of the stub that finds room. In registers, they would drive other values out.
    pub(crate) const REQUEST: [i32; 4] = {
        let first = below_base(offset_of!(State, request));
        [first, first + 8, first + 16, first + 24]
    };
    /// The *run* of free words that the collector has supplied: the address of the next record, and
    /// then that of the run's end.
    pub(crate) const FREE: i32 = below_base(offset_of!(State, free));
    /// Shorter runs, cut from that one, from which cells are taken.
    pub(crate) const RUNS: i32 = below_base(offset_of!(State, runs));
    pub(crate) const RUN_COUNT: usize = 64;
    /// The end of the heap.
    pub(crate) const HEAP_END: i32 = below_base(offset_of!(State, heap_end));
    /// How far the heap may grow.
    pub(crate) const MEMORY_END: i32 = below_base(offset_of!(State, memory_end));

    /// Where the table of so many callees starts.
    pub(crate) fn callees(count: usize) -> i32 {
        below_base(0) - 8 * count as i32
    }

    /// Where the argument is that has this position among those that are passed in memory.
    pub(crate) fn spilled_argument(position: usize, callees: usize) -> i32 {
        State::callees(callees) - 4 * (position as i32 + 1)
    }
}

const fn below_base(offset: usize) -> i32 {
    offset as i32 - size_of::<State>() as i32
}
