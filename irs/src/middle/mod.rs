//! The tree IRs that all source languages share, from [`core`] to [`blocks`].
//!
//! Each is a change to the one before it. They share one interpreter and one verifier.

pub mod blocks;
pub mod captured;
pub mod closure_converted;
pub mod core;
pub mod flattened;
pub mod jumps;
pub mod lambda_lifted;
pub mod only_if;
pub mod scoped;
pub mod statements;
pub mod tail_marked;

pub(crate) mod variables;

mod interpret;
mod verify;

use crate::cps::{grit, joined};
use crate::textbook::{framed, imperative};

pub use interpret::interpret;
pub(crate) use interpret::run;
pub use verify::{verify_assignments, verify_scopes, verify_unique_names};

/// What the interpreter and the verifier are written for. No pass produces it.
pub(crate) mod any {
    nanopass::language! {
        any_middle unites super::{
            core, scoped, only_if, captured, closure_converted, lambda_lifted, tail_marked,
            flattened, statements, jumps, blocks, imperative, framed, joined, grit
        };
        Statement => Expr;
        Exit => Expr;
        BasicBlock => Expr;
    }
}
