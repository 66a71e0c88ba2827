//! The macros of the nanopass crate.
