//! Spreads work over the cores.

use super::Reference;
use crate::workbench::Splc;
use nanopass::{Diagnostic, deep_thread, with_deep_stack};
use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// How many threads may work at once.
#[derive(Clone, Copy)]
pub(crate) struct Workers(pub NonZeroUsize);

impl Workers {
    pub(crate) fn one_for_each_core() -> Workers {
        Workers(thread::available_parallelism().unwrap_or(NonZeroUsize::MIN))
    }

    /// What `work` gives for each item, in order. After an error no more items are begun.
    /// Each thread has a [`Reference`] of its own, since a compiler cannot be shared.
    pub(crate) fn map<T: Send, U: Send>(
        self,
        splc: &Splc,
        items: Vec<T>,
        work: impl Fn(&Reference, T) -> Result<U, Diagnostic> + Sync,
    ) -> Result<Vec<U>, Diagnostic> {
        let helpers = self.0.get().min(items.len()).saturating_sub(1);
        let queue = Mutex::new(items.into_iter().enumerate());
        let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || queue().next();
        let worker = || {
            let (reference, mut done) = (Reference::new(splc), Vec::new());
            while let Some((position, item)) = next() {
                let result = with_deep_stack(|| work(&reference, item));
                if result.is_err() {
                    queue().by_ref().for_each(drop);
                }
                done.push((position, result));
            }
            done
        };
        let mut done = thread::scope(|scope| {
            // If the host refuses a thread, the others do its share.
            let start = |_| deep_thread().spawn_scoped(scope, worker).ok();
            let helpers: Vec<_> = (0..helpers).map_while(start).collect();
            let mut done = worker();
            for helper in helpers {
                done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            done
        });
        done.sort_by_key(|&(position, _)| position);
        done.into_iter().map(|(_, result)| result).collect()
    }
}
