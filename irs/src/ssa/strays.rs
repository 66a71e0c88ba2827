//! The rule for derived pointers, which the interpreter checks as a program runs.
//!
//! The collector keeps a cell only while some word points into it. A sum may leave its cell, as
//! `p + 1000` does in `(p + 1000) - 999`, and is then a *stray*. The rule is:
//!
//! > No address comes from a stray that is older than the latest allocation.
//!
//! A pass breaks it if it regroups the arithmetic of an address, or moves part of it out of a loop.
//! Words have no types, so only a run can tell which sums are addresses.

use super::{Instruction, Value};
use crate::{Binary, Operation};
use nanopass::Ending;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The strays of one call, and what has been computed from them.
#[derive(Default)]
pub(super) struct Strays(FxHashMap<Value, Stray>);

#[derive(Clone, Copy)]
struct Stray {
    /// The number of the cell that it has left.
    cell: i32,
    /// Where the heap ended when the sum left its cell.
    heap_end: i32,
    /// Whether it was computed on after a later allocation, which may have taken that cell.
    is_stale: bool,
}

impl Strays {
    /// Follows `instruction`, which has given `result` for `words`. `heap` holds the cells so far.
    pub(super) fn follow(
        &mut self,
        (value, instruction): (Value, &Instruction),
        (words, result): (&[i32], i32),
        heap: Range<i32>,
    ) -> Result<(), Ending> {
        let stray_at = |index: usize| self.0.get(&instruction.operands[index].value()?).copied();
        match instruction.operation {
            Operation::Offset | Operation::Binary(Binary::Add | Binary::Subtract) => {
                // Of a pointer and a distance, the pointer is the one that is nearer to the heap.
                let index =
                    usize::from(words[1].abs_diff(heap.start) < words[0].abs_diff(heap.start));
                let cell_of = |word: i32| heap.contains(&word).then(|| (word - heap.start) / 2);
                let fresh = cell_of(words[index]).map(|cell| Stray {
                    cell,
                    heap_end: heap.end,
                    is_stale: false,
                });
                let stray = stray_at(index)
                    .map(|it| Stray { is_stale: it.heap_end < heap.end, ..it })
                    .or(fresh);
                match stray.filter(|it| it.is_stale || cell_of(result) != Some(it.cell)) {
                    Some(stray) => self.0.insert(value, stray),
                    None => self.0.remove(&value),
                };
            }
            Operation::Peek | Operation::Poke
                if heap.contains(&words[words.len() - 1])
                    && stray_at(words.len() - 1).is_some_and(|it| it.is_stale) =>
            {
                let reason = "an address lay outside its cell during an allocation, which may free that cell";
                return Err(Ending::Stuck(reason.to_owned()));
            }
            _ => {}
        }
        Ok(())
    }
}
