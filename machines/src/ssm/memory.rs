//! The machine's memory.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

/// The words that programs cannot address, before address 0 and after the last. They let the fast
/// VM lay a window of fixed size around any address.
pub(super) const MARGIN: usize = (1 << 15) + 512;

/// How many words a memory that grows starts with, and the least by which it grows.
const INCREMENT: usize = 1 << 20;

/// Zeroed words. It dereferences to those that have been *reserved* so far.
///
/// Most hosts reserve them all at once, and supply each only when it is touched. Where address space
/// is scarce, as under `ulimit -v`, the reserved part starts small and grows as it is written.
pub(super) struct Memory {
    block: Block,
    size: usize,
}

impl Memory {
    /// A memory of `size` words with at least `needed` reserved, unless the host refuses.
    pub(super) fn new(size: usize, needed: usize) -> Option<Memory> {
        // Taking nearly all that the host allows would starve the rest of the process.
        let is_ample =
            cfg!(not(target_family = "wasm")) && size.checked_mul(2).and_then(reserve).is_some();
        let reserved = if is_ample { size } else { size.min(needed + INCREMENT) };
        Some(Memory { block: reserve(reserved)?, size })
    }

    /// How many words a program may use.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// Whether a program may use `address`.
    #[inline]
    pub(super) fn contains(&self, address: i32) -> bool {
        (address.cast_unsigned() as usize) < self.size
    }

    /// The word at `address`, reserved or not.
    #[inline]
    pub(super) fn word(&self, address: i32) -> Option<i32> {
        self.contains(address).then(|| self.get(address as usize).copied().unwrap_or(0))
    }

    /// Reserves the words up to `index` and some more, unless the host refuses.
    #[cold]
    pub(super) fn grow(&mut self, index: usize) -> Option<()> {
        let with_spare = |spare: usize| reserve(self.size.min(index + spare.max(INCREMENT)));
        let block = with_spare(index / 2).or_else(|| with_spare(index / 16))?;
        let mut grown = Memory { block, size: self.size };
        // Copying zeros would make the host supply pages that the program never touched.
        const ZEROS: &[i32] = &[0; 1024];
        for (old, new) in self.chunks(ZEROS.len()).zip(grown.chunks_mut(ZEROS.len())) {
            if old != ZEROS {
                new[..old.len()].copy_from_slice(old);
            }
        }
        *self = grown;
        Some(())
    }

    /// The words with both margins, as cells so that windows on them may overlap.
    pub(super) fn cells_with_margins(&mut self) -> &[Cell<i32>] {
        Cell::from_mut(bytemuck::cast_slice_mut(&mut self.block)).as_slice_of_cells()
    }
}

cfg_if::cfg_if! {
    if #[cfg(target_family = "wasm")] {
        type Block = Box<[i32]>;

        fn reserve(words: usize) -> Option<Block> {
            let mut block = Vec::new();
            block.try_reserve_exact(MARGIN + words + MARGIN).ok()?;
            block.resize(MARGIN + words + MARGIN, 0);
            Some(block.into())
        }
    } else {
        /// Mapped directly, because an allocator that recycles a large block clears all of it.
        type Block = memmap2::MmapMut;

        fn reserve(words: usize) -> Option<Block> {
            let bytes = (MARGIN + words + MARGIN).checked_mul(size_of::<i32>())?;
            memmap2::MmapOptions::new().len(bytes).no_reserve_swap().map_anon().ok()
        }
    }
}

impl Deref for Memory {
    type Target = [i32];

    #[inline]
    fn deref(&self) -> &[i32] {
        let words = bytemuck::cast_slice(&self.block);
        &words[MARGIN..words.len() - MARGIN]
    }
}

impl DerefMut for Memory {
    #[inline]
    fn deref_mut(&mut self) -> &mut [i32] {
        let words = bytemuck::cast_slice_mut(&mut self.block);
        let end = words.len() - MARGIN;
        &mut words[MARGIN..end]
    }
}
