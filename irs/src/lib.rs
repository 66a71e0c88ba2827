//! The intermediate representations of splc, with their verifiers and interpreters.
//!
//! Every front end lowers to [`middle::core`]. The IRs of [`middle`] lead from there to [`ssa`],
//! which is optimised and then handed to a back end. All of them compute with the same
//! [`Operation`]s, whose meaning is written once, in [`Machine`].

pub mod cps;
pub mod dynamic;
pub mod lang0;
pub mod middle;
pub mod runtime;
pub mod spiral;
pub mod spl;
pub mod ssa;
pub mod ssm;
pub mod stack;
pub mod textbook;
pub mod words;

mod arithmetic;
mod author;
mod effects;
mod operation;
mod real;
mod scope;
mod ssm_version;
mod symbols;

pub use arithmetic::{Binary, FALSE, TRUE, Unary, truth};
pub use author::Author;
pub use effects::Effects;
pub use operation::{HostCall, Intrinsic, Operation};
pub use real::Real;
pub use runtime::{Heap, Layout, Machine, ORIGIN, fault};
pub use scope::Scope;
pub use ssm_version::SsmVersion;

/// The function that a program starts in. It takes no arguments.
pub const ENTRY: &str = "$start";

/// How deep evaluation may nest in an interpreter, within the stack that `nanopass` provides.
const MAX_DEPTH: usize = 500_000;
