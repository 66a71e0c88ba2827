//! The machine model that every interpreter and every target shares.

pub mod fault;

mod console;
mod layout;
mod machine;

pub use layout::{Heap, Layout, ORIGIN};
pub use machine::Machine;
