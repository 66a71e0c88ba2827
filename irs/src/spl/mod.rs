//! The IRs of the SPL family, from [`source`] to [`saturated`].
//!
//! Each is a change to the one before it, and all four dialects go through all of them. Up to
//! [`inferred`] a program carries its errors along, so that one run can find them all. From
//! [`checked`] on it has a meaning, and the IRs share one interpreter and one verifier.

pub mod assigned;
pub mod cells;
pub mod checked;
pub mod desugared;
pub mod explicit;
pub mod fieldless;
pub mod grouped;
pub mod inferred;
pub mod lifted;
pub mod located;
pub mod names;
pub mod objectless;
pub mod resolved;
pub mod returning;
pub mod saturated;
pub mod slotless;
pub mod source;
pub mod stringless;

mod complaint;
mod dialect;
mod interpret;
mod operators;
mod types;
mod verify;

pub use complaint::Complaint;
pub use dialect::{Dialect, MustReturn, Ordering, Rules, Strings};
pub use interpret::interpret;
pub use operators::{Field, Infix, Method, Prefix};
pub use types::{Constructor, Type, TypeKind};
pub use verify::verify;

/// What the interpreter and the verifier are written for. No pass produces it.
mod any {
    nanopass::language! {
        any_spl unites super::{
            checked, returning, assigned, objectless, located, slotless, stringless, cells,
            fieldless, explicit, saturated
        };
    }
}
