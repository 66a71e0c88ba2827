//! What all interpreters and the VM share: the word machine, the console, files and host calls.
//!
//! It comes below every IR's interpreter, and knows only the operations and the statics.

pub mod fault;
pub mod host;
pub mod numbers;
pub mod objects;
pub mod system;

mod console;
mod kind;
mod layout;
mod machine;

pub use kind::Kind;
pub use layout::{Heap, Layout, ORIGIN};
pub use machine::Machine;
