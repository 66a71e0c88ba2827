//! The IR in which the dynamically typed languages meet, and those that lead from it to `core`.
//!
//! They share one verifier and one interpreter. `docs/dynamic-runtime.md` describes the whole.

pub mod closed;
pub mod fault;
pub mod kinded;
pub mod named;

mod any;
mod grammar;
mod interpret;
mod kinds;
mod literal;
mod primitive;
mod verify;

pub use crate::runtime::{Kind, host, numbers, objects as layout, system};
pub use grammar::*;
pub use interpret::{Interpreter, Value, interpret};
pub use kinds::Kinds;
pub use literal::{Bytes, Double};
pub use primitive::{Builtin, Primitive};
pub use verify::verify;
