//! What the SSM needs done to a program whose heap holds objects. Others stay as they are.

mod delegate_reals;
mod expose_heap;

pub(crate) use delegate_reals::DELEGATE_REALS;
pub(crate) use expose_heap::{EXPOSE_HEAP, HEAP_PREFIX};
