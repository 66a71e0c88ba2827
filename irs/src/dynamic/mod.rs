//! The IR in which the dynamically typed languages meet, and those that lead from it to `core`.
//!
//! They share one verifier and one interpreter. `docs/dynamic-runtime.md` describes the whole.

pub mod closed;
pub mod fault;
pub mod kinded;
pub mod named;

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

/// What the interpreter and the verifier are written for. No pass produces it.
mod any {
    nanopass::language! {
        any_dynamic unites super::{grammar, named, closed, kinded};
        Expr +=
            /// Stands for the body of a local function, which the interpreter has moved to its shelf.
            Shelved { index: u32 };
    }
}
