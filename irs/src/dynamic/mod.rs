//! The IR in which the dynamically typed languages meet, and those that lead from it to `core`.

mod grammar;
mod kind;
mod literal;
mod primitive;

pub use grammar::*;
pub use kind::Kind;
pub use literal::{Bytes, Double};
pub use primitive::{Builtin, Primitive};
