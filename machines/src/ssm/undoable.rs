//! A stack that can be taken back to how it was earlier, at a cost in proportion to the change.

use std::ops::Deref;

/// A stack that remembers what it has lost since its last [checkpoint](Self::checkpoint).
pub(super) struct UndoableStack<T> {
    items: Vec<T>,
    undo: Undo<T>,
}

/// How to restore an [`UndoableStack`].
pub(super) struct Undo<T> {
    /// How many items at the bottom have stayed in place.
    kept: usize,
    /// The items that were above those, topmost first.
    popped: Vec<T>,
}

impl<T> Default for UndoableStack<T> {
    fn default() -> Self {
        UndoableStack { items: Vec::new(), undo: Undo { kept: 0, popped: Vec::new() } }
    }
}

impl<T: Copy> UndoableStack<T> {
    #[inline]
    pub(super) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<T> {
        let item = self.items.pop()?;
        if self.items.len() < self.undo.kept {
            self.undo.kept -= 1;
            self.undo.popped.push(item);
        }
        Some(item)
    }

    #[inline]
    pub(super) fn pop_if(&mut self, condition: impl FnOnce(&T) -> bool) -> Option<T> {
        if condition(self.items.last()?) { self.pop() } else { None }
    }

    /// Gives the way back to the last checkpoint, and makes this the next.
    pub(super) fn checkpoint(&mut self) -> Undo<T> {
        std::mem::replace(&mut self.undo, Undo { kept: self.items.len(), popped: Vec::new() })
    }

    /// Goes back from the checkpoint that gave `undo` to the one before it.
    pub(super) fn restore(&mut self, undo: Undo<T>) {
        self.items.truncate(undo.kept);
        self.items.extend(undo.popped.into_iter().rev());
        self.undo.kept = self.items.len();
    }
}

impl<T: Copy> Undo<T> {
    /// The fewest items that the stack has had.
    pub(super) fn least_height(&self) -> usize {
        self.kept
    }

    pub(super) fn bytes(&self) -> usize {
        self.popped.capacity() * size_of::<T>()
    }

    /// Makes this the way back from the end of the period that follows its own.
    pub(super) fn absorb(&mut self, later: Undo<T>) {
        let older = self.kept.saturating_sub(later.kept);
        self.popped.extend(&later.popped[later.popped.len() - older..]);
        self.kept -= older;
    }
}

impl<T> Deref for UndoableStack<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}
