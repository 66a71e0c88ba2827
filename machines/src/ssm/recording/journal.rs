//! What it takes to undo the changes to memory.

use rustc_hash::FxHashMap;

/// Is told of every word that the stepper changes.
#[derive(Default)]
pub(in crate::ssm) struct Journal {
    pub(super) changes: Changes,
    /// While a trap is being recorded, the addresses that it has changed.
    pub(super) changed_by_trap: Option<Vec<i32>>,
}

impl Journal {
    pub(in crate::ssm) fn note_change(&mut self, address: i32, old: i32) {
        let (group, bit) = position(address);
        let mask = self.changes.changed.entry(group).or_default();
        if *mask & bit == 0 && old != 0 {
            self.changes.old_values.push((address, old));
        }
        *mask |= bit;
        if let Some(addresses) = &mut self.changed_by_trap {
            addresses.push(address);
        }
    }
}

/// The words that have changed in some period, and what they held at its start.
#[derive(Default)]
pub(super) struct Changes {
    /// A bit for each word, in groups of 64.
    changed: FxHashMap<i32, u64>,
    /// Zeros are left out, so that filling fresh memory costs next to nothing.
    old_values: Vec<(i32, i32)>,
}

impl Changes {
    pub(super) fn contains(&self, address: i32) -> bool {
        let (group, bit) = position(address);
        self.changed.get(&group).is_some_and(|mask| mask & bit != 0)
    }

    pub(super) fn undo(self, memory: &mut [i32]) {
        for (group, mut mask) in self.changed {
            while mask != 0 {
                memory[group as usize * 64 + mask.trailing_zeros() as usize] = 0;
                mask &= mask - 1;
            }
        }
        self.old_values.into_iter().for_each(|(address, old)| memory[address as usize] = old);
    }

    /// Adds the period that follows this one.
    pub(super) fn absorb(&mut self, mut later: Changes) {
        later.old_values.retain(|&(address, _)| !self.contains(address));
        self.old_values.reserve_exact(later.old_values.len());
        self.old_values.append(&mut later.old_values);
        for (group, mask) in later.changed {
            *self.changed.entry(group).or_default() |= mask;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.changed.capacity() * size_of::<(i32, u64)>()
            + self.old_values.capacity() * size_of::<(i32, i32)>()
    }
}

fn position(address: i32) -> (i32, u64) {
    (address >> 6, 1 << (address & 63))
}
