//! The IRs on the way from SSA to a stack machine: [`variables`], [`trees`] and [`slots`].
//!
//! In all three, a call is an operation whose *last* operand is the function, because that is the
//! order in which a stack machine wants them.

pub mod slots;
pub mod trees;
pub mod variables;

mod access;
mod interpret_slots;
mod interpret_trees;
mod terminals;
mod verify;

pub use terminals::{Label, Place, Variable};

/// The weight of a block that runs once for each call of its function.
pub const ONCE: u32 = 64;

/// How a function's body ends, in the interpreters.
enum Leaving {
    Return(Option<i32>),
    TailCall(Vec<i32>),
}

fn stuck(message: impl Into<String>) -> nanopass::Ending {
    nanopass::Ending::Stuck(message.into())
}
