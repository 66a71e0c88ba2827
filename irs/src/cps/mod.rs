//! The IRs of `--route cps`, which leads from [`captured`](crate::middle::captured) to
//! [`blocks`](crate::middle::blocks) by way of continuation-passing style. `docs/cps.md` shows them.
//!
//! [`spine`] and [`closed_spine`] share an interpreter and a verifier. The other two have those of
//! [`middle`](crate::middle).

pub mod closed_spine;
pub mod grit;
pub mod joined;
pub mod spine;

mod interpret;
mod verify;

/// What the interpreter and the verifier are written for. No pass produces it.
mod any {
    nanopass::language! {
        any_spine unites super::{spine, closed_spine};
    }
}
