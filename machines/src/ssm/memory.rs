//! The machine's memory.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use memmap2::{MmapMut, MmapOptions};

/// The words that programs cannot address, before address 0 and after the last. They let the fast
/// VM lay a window of fixed size around any address.
pub(super) const MARGIN: usize = (1 << 15) + 512;

/// Zeroed words, which the host supplies only as they are touched.
///
/// They are mapped directly, because an allocator that recycles a large block clears all of it.
pub(super) struct Memory(MmapMut);

impl Memory {
    /// Reserves `size` words, unless the host refuses.
    pub(super) fn new(size: usize) -> Option<Memory> {
        let bytes = (MARGIN + size + MARGIN).checked_mul(size_of::<i32>())?;
        MmapOptions::new().len(bytes).no_reserve_swap().map_anon().ok().map(Memory)
    }

    /// The words with both margins, as cells so that windows on them may overlap.
    pub(super) fn cells_with_margins(&mut self) -> &[Cell<i32>] {
        Cell::from_mut(bytemuck::cast_slice_mut(&mut self.0)).as_slice_of_cells()
    }
}

impl Deref for Memory {
    type Target = [i32];

    #[inline]
    fn deref(&self) -> &[i32] {
        let words = bytemuck::cast_slice(&self.0);
        &words[MARGIN..words.len() - MARGIN]
    }
}

impl DerefMut for Memory {
    #[inline]
    fn deref_mut(&mut self) -> &mut [i32] {
        let words = bytemuck::cast_slice_mut(&mut self.0);
        let end = words.len() - MARGIN;
        &mut words[MARGIN..end]
    }
}
