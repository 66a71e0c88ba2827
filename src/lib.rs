//! The splc compiler.
