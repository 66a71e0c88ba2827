//! What a compilation is made of: languages, targets, pipelines, sources and the run-time.

pub(crate) mod compiler;
pub(crate) mod execute;
pub(crate) mod language;
pub(crate) mod sources;
pub(crate) mod stdlib;
pub(crate) mod target;

mod runtime;
