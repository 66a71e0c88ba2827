//! Analyses and tools that our passes and plug-ins both use.
//!
//! | To know | Use |
//! |---|---|
//! | who calls whom, and what is recursive | [`CallGraph`] |
//! | whether a parameter escapes | [`ParameterUses`] |
//! | what a call may write (effect analysis) | [`Writes`] |
//! | the fields of a record whose making is in sight | [`KnownRecords`] |
//! | loops, with their latches, exits and preheaders | [`splc_irs::ssa::Loops`] |
//!
//! [`inline_where`] splices one function into another, and [`FreshSymbols`] names new ones.

mod call_graph;
mod components;
mod effects;
mod escapes;
mod fresh_symbols;
mod reachable;
mod records;
mod splice;

pub use call_graph::CallGraph;
pub use components::components;
pub use effects::{Places, Writes};
pub use escapes::{ParameterUse, ParameterUses};
pub use fresh_symbols::FreshSymbols;
pub use reachable::reachable;
pub use records::KnownRecords;
pub use splice::{Site, inline_where};
