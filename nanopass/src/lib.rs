//! A nanopass framework: many small typed IRs, and tiny passes between them.
//!
//! - [`language!`] declares an IR as Rust types, whole or as a change to another IR. Each IR can be
//!   printed, parsed, visited and compared.
//! - [`macro@translate`] fills in the part of a pass that only copies the tree.
//! - [`macro@pass`] names a function, so that it can stand in a [`Pipeline`].
//!
//! This example removes a form:
//!
//! ```
#![doc = include_str!("../examples/complete_ifs.rs")]
//! ```

mod context;
mod diagnostic;
mod grammar;
mod ir;
mod name;
mod outcome;
mod pass;
mod pipeline;
mod span;
mod stack;
mod suggest;
mod symbol;
mod syntax;
mod term;

pub use context::Context;
pub use diagnostic::{Diagnostic, Diagnostics, Label, Severity};
pub use grammar::Grammar;
pub use ir::{AnyIr, Ir, IrInfo, IrKind};
pub use name::Name;
pub use nanopass_macros::{language, pass, translate};
pub use outcome::{Ending, Input, Outcome};
pub use pass::Pass;
pub use pipeline::{Observer, PassFailure, Pipeline, PipelineError};
pub use span::{FileId, Span};
pub use stack::with_deep_stack;
pub use suggest::nearest;
pub use symbol::Symbol;
pub use syntax::{Syntax, embed};
pub use term::{Term, TermKind};

/// What generated code calls. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::grammar::{Field, Form, Nonterminal};
    pub use crate::symbol::keyword;
    pub use crate::syntax::{Fields, form_term, splice, unexpected};
    pub use nanopass_macros::{extend_language, generate_defaults};
}
