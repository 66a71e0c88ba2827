//! A nanopass framework: many small typed IRs, and tiny passes between them.
//!
//! - [`language!`] declares an IR as Rust types, whole or as a change to another IR. Each IR can be
//!   printed, parsed, visited and compared.
//! - [`macro@translate`] fills in the part of a pass that only copies the tree.
//! - [`macro@pass`] does the same and gives the pass a name, so that it can stand in a [`Pipeline`].
//! - [`build!`] and [`case!`] build and match nested nodes.
//! - [`Node`] walks a tree, and has what follows from a grammar's binders.
//!
//! The project's `docs/framework.md` takes each of these in turn, from an empty crate.
//!
//! This example removes a form:
//!
//! ```
#![doc = include_str!("../examples/complete_ifs.rs")]
//! ```

mod context;
mod diagnostic;
mod grammar;
mod hooks;
mod inlining;
mod ir;
mod name;
mod node;
mod outcome;
mod pass;
mod pipeline;
mod rules;
mod scopes;
mod span;
mod stack;
mod suggest;
mod symbol;
mod syntax;
mod term;
mod trace;
mod tree;

pub use context::Context;
pub use diagnostic::{Diagnostic, Diagnostics, Label, Severity};
pub use grammar::Grammar;
pub use hooks::run_widened;
pub use ir::{AnyIr, BlockText, GraphBlock, Ir, IrInfo, IrKind, Section, TextLine};
pub use name::{AnyName, Name};
pub use nanopass_macros::{build, case, language, pass, translate};
pub use node::{Contains, Descend, Node};
pub use outcome::{Ending, Input, Outcome};
pub use pass::Pass;
pub use pipeline::{Observer, PassFailure, Pipeline, PipelineError};
pub use rules::Combine;
pub use scopes::{Binding, Scopes, Use, verify_scopes, verify_unique_names};
pub use span::{FileId, Span};
pub use stack::{deep_thread, with_deep_stack};
pub use suggest::nearest;
pub use symbol::Symbol;
pub use syntax::{Syntax, embed};
pub use term::{Term, TermKind};
pub use trace::capture_trace;
pub use tree::{widen, widen_once};

/// What generated code calls. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::grammar::{Field, Form, Nonterminal, Role, Scoping, Terminal};
    pub use crate::hooks::{Hook, TryRun, TryVerify, Unites, united};
    pub use crate::node::{Rewriter, Walker};
    pub use crate::rules::{ArrivesAs, Becomes, Fill, Initial, Several, nothing, terminal};
    pub use crate::scopes::is_well_scoped;
    pub use crate::symbol::keyword;
    pub use crate::syntax::unexpected;
    pub use crate::trace::Traced;
    pub use crate::tree::{Assemble, Fields, Items, Part, Tree, Value, View, ViewMut};
    pub use crate::tree::{Read, display, no_such_field};
    pub use crate::tree::{equal, from_term, hash, is_a, size, term_of, widen_node};
    pub use nanopass_macros::{build_in, case_in, extend_language, generate_defaults};
}
