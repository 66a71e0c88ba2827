//! Spans that remember the calls that their code was inlined into.
//!
//! Each inlined copy of a file's code counts as a file of its own, as in a C preprocessor. So a span
//! stays three numbers, and no pass has to mind them.

use crate::{FileId, Span};
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// The number of the first copy. Real files have smaller ones.
const FIRST_COPY: u32 = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct InlinedFile {
    /// The real file.
    original: FileId,
    /// What was copied, which may itself be a copy.
    of: FileId,
    call: Span,
}

#[derive(Default)]
struct Copies {
    all: Vec<InlinedFile>,
    numbers: FxHashMap<InlinedFile, FileId>,
}

fn copies() -> MutexGuard<'static, Copies> {
    static COPIES: LazyLock<Mutex<Copies>> = LazyLock::new(Mutex::default);
    COPIES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl FileId {
    /// The real file, for that of an [inlined](Span::inlined_at) span. Any other is itself.
    pub fn original(self) -> FileId {
        self.as_copy().map_or(self, |copy| copy.original)
    }

    fn as_copy(self) -> Option<InlinedFile> {
        let index = self.0.checked_sub(FIRST_COPY).filter(|_| self != Span::NONE.file)?;
        copies().all.get(index as usize).copied()
    }
}

impl Span {
    /// The span for a copy of this code that stands in place of `call`. If either is
    /// [`Span::NONE`], it is the other.
    ///
    /// Its bytes are the same, but its `file` has to be looked up by [`FileId::original`].
    pub fn inlined_at(self, call: Span) -> Span {
        if self.is_none() || call.is_none() {
            return self.or(call);
        }
        let copy = InlinedFile { original: self.file.original(), of: self.file, call };
        let Copies { all, numbers } = &mut *copies();
        let file = *numbers.entry(copy).or_insert_with(|| {
            all.push(copy);
            FileId(FIRST_COPY + all.len() as u32 - 1)
        });
        Span { file, ..self }
    }

    /// The place in a real file, and then each call that it was [inlined](Span::inlined_at) into,
    /// the innermost first. [`Span::NONE`] has none.
    pub fn with_inlined_calls(self) -> Vec<Span> {
        let (mut places, mut pending) = (Vec::new(), vec![self]);
        while let Some(span) = pending.pop() {
            match span.file.as_copy() {
                Some(InlinedFile { of, call, .. }) => {
                    pending.extend([call, Span { file: of, ..span }])
                }
                None if span.is_none() => {}
                None => places.push(span),
            }
        }
        places
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_of_inlining_does_not_change_the_chain() {
        let [inner, middle, outer] = [0, 1, 2].map(|it| Span::new(FileId(it), 5..9));
        let bottom_up = inner.inlined_at(middle).inlined_at(outer);
        let top_down = inner.inlined_at(middle.inlined_at(outer));
        for span in [bottom_up, top_down] {
            assert_eq!(span.with_inlined_calls(), [inner, middle, outer]);
            assert_eq!((span.file.original(), span.bytes()), (inner.file, 5..9));
        }
        assert_eq!(Span::NONE.inlined_at(outer), outer);
    }
}
