//! The intermediate representations of splc, with their verifiers and interpreters.
