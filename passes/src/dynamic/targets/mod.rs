//! What each back end needs done to a program whose heap holds objects. Others stay as they are.

mod delegate_reals;
mod expose_heap;
mod unbox_reals;

pub use delegate_reals::{DELEGATE_RARE_REALS, DELEGATE_REALS};
pub use expose_heap::{EXPOSE_HEAP, HEAP_PREFIX};
pub use unbox_reals::UNBOX_REALS;
