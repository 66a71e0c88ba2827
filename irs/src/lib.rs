//! The intermediate representations of splc, with their verifiers and interpreters.

pub mod ssm;
