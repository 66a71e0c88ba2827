//! Spiral's IRs, from [`spiral_source`] to [`ordered_calls`], which is one step from `dynamic`.
//!
//! Each is a change to the one before it, and they share one interpreter. Up to [`listed_imports`]
//! a program carries its errors along, so that one run can find them all.

pub mod bound;
pub mod condless;
pub mod fun_groups;
pub mod if_tested;
pub mod letless;
pub mod linked;
pub mod listed_imports;
pub mod loopless;
pub mod ordered_calls;
pub mod spiral_source;
pub mod whenless;

mod identifier;
mod interpret;
mod verify;

pub use identifier::Identifier;
pub use interpret::interpret;
pub use verify::verify;

/// The library module whose exports are the functions that `extern` can call.
pub const EXTERN_MODULE: &str = "runtime.extern";

/// What the interpreter and the verifier are written for. No pass produces it.
mod any {
    nanopass::language! {
        any_spiral unites super::{
            spiral_source, fun_groups, listed_imports, bound, linked, whenless, condless,
            if_tested, loopless, letless, ordered_calls
        };
    }
}
