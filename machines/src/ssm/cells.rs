//! Remembers how the heap is divided into cells.

use std::ops::Range;

use super::undoable::UndoableStack;

/// Adjacent cells of one size.
#[derive(Clone, Copy)]
pub(super) struct Run {
    start: i32,
    end: i32,
    cell_size: i32,
}

/// The cells that `sth` and `stmh` have made, in order of address.
pub(super) type Cells = UndoableStack<Run>;

impl Cells {
    /// Adds a cell. If the program has moved HP back, the cells from there on are forgotten.
    #[inline]
    pub(super) fn allocate(&mut self, cell: Range<i32>) {
        if cell.is_empty() {
            return;
        }
        while self.pop_if(|run| run.start >= cell.start).is_some() {}
        if let Some(run) = self.pop_if(|run| run.end > cell.start) {
            self.push(Run { end: cell.start, ..run });
        }
        let cell_size = cell.end.wrapping_sub(cell.start);
        let extended = self.pop_if(|run| (run.end, run.cell_size) == (cell.start, cell_size));
        let start = extended.map_or(cell.start, |run| run.start);
        self.push(Run { start, end: cell.end, cell_size });
    }

    /// Every cell, the highest first.
    pub(super) fn latest_first(&self) -> impl Iterator<Item = Range<i32>> {
        self.iter().rev().flat_map(|&Run { start, end, cell_size }| {
            (start..end)
                .step_by(cell_size as usize)
                .rev()
                .map(move |first| first..end.min(first + cell_size))
        })
    }

    /// The cell that `address` is part of.
    pub(super) fn cell_at(&self, address: i32) -> Option<Range<i32>> {
        let run = self.get(self.partition_point(|run| run.end <= address))?;
        (run.start <= address).then(|| {
            let start = address - (address - run.start) % run.cell_size;
            start..start + run.cell_size
        })
    }
}
