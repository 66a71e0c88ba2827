//! The IR in which the dynamically typed languages meet, and those that lead from it to `core`.
//!
//! They share one verifier and one interpreter. `docs/dynamic-runtime.md` describes the whole.

pub mod closed;
pub mod fault;
pub mod host;
pub mod kinded;
pub mod layout;
pub mod named;
pub mod numbers;
pub mod system;

mod any;
mod grammar;
mod interpret;
mod kind;
mod kinds;
mod literal;
mod primitive;
mod verify;

pub use grammar::*;
pub use interpret::{Interpreter, Value, interpret};
pub use kind::Kind;
pub use kinds::Kinds;
pub use literal::{Bytes, Double};
pub use primitive::{Builtin, Primitive};
pub use verify::verify;
