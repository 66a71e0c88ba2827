//! Random choices. They depend on the seed alone, so a seed names the same program whichever
//! versions of `proptest` and `rand` are in use.

use std::ops::RangeInclusive;

/// The SplitMix64 generator.
pub(super) struct Random(pub u64);

impl Random {
    pub(super) fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    pub(super) fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + (self.word() % (range.end() - range.start() + 1) as u64) as usize
    }

    pub(super) fn percent(&mut self, chance: usize) -> bool {
        self.within(1..=100) <= chance
    }

    pub(super) fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.within(0..=items.len() - 1)]
    }

    /// One of `items`, if there are any. Later ones are likelier, so that what a program has just
    /// defined tends to be used.
    pub(super) fn recent<'a, T: Clone + 'a>(
        &mut self,
        items: impl Iterator<Item = &'a T>,
    ) -> Option<T> {
        let items: Vec<&T> = items.collect();
        let last = items.len().checked_sub(1)?;
        Some(items[self.within(0..=last).max(self.within(0..=last))].clone())
    }

    /// One of the `choices`, in proportion to the weight that each comes with.
    pub(super) fn weighted<T: Copy>(&mut self, choices: &[(usize, T)]) -> T {
        let mut rest = self.within(1..=choices.iter().map(|(weight, _)| weight).sum());
        let mut reached = choices.iter().skip_while(|(weight, _)| {
            rest = rest.saturating_sub(*weight);
            rest > 0
        });
        reached.next().expect("the weights add up to at least the number drawn").1
    }
}
