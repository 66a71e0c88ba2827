//! The machine's memory.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

/// The words that programs cannot address, before address 0 and after the last. They let the fast
/// VM lay a window of fixed size around any address.
pub(super) const MARGIN: usize = (1 << 15) + 512;

/// Zeroed words, which the host supplies only as they are touched.
pub(super) struct Memory(Box<[i32]>);

impl Memory {
    /// Reserves `size` words, unless the host refuses.
    pub(super) fn new(size: usize) -> Option<Memory> {
        bytemuck::try_zeroed_slice_box(MARGIN + size + MARGIN).ok().map(Memory)
    }

    /// The words with both margins, as cells so that windows on them may overlap.
    pub(super) fn cells_with_margins(&mut self) -> &[Cell<i32>] {
        Cell::from_mut(&mut *self.0).as_slice_of_cells()
    }
}

impl Deref for Memory {
    type Target = [i32];

    #[inline]
    fn deref(&self) -> &[i32] {
        &self.0[MARGIN..self.0.len() - MARGIN]
    }
}

impl DerefMut for Memory {
    #[inline]
    fn deref_mut(&mut self) -> &mut [i32] {
        let end = self.0.len() - MARGIN;
        &mut self.0[MARGIN..end]
    }
}
