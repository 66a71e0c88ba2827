//! What a compilation is made of: languages, targets, pipelines, sources and the run-time.

pub mod compiler;
pub mod execute;
pub mod language;
pub mod sources;
pub mod stdlib;
pub mod target;

mod runtime;
