//! Analyses and tools that our passes and plug-ins both use.

mod reachable;

pub use reachable::reachable;
