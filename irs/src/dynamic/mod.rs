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

/// The library's function that calls the user's C. It takes a name and a tuple of arguments.
pub const CALL_C: &str = "%call-c";

/// Whether a function is [`CALL_C`], whose body says nothing about what it does in an executable.
pub fn calls_c(name: nanopass::Symbol, author: crate::Author) -> bool {
    author == crate::Author::Library && name.as_str().starts_with(CALL_C)
}
