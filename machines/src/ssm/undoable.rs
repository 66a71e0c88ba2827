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
}

impl<T> Deref for UndoableStack<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}
