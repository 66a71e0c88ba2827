//! Random programs, for testing passes.
