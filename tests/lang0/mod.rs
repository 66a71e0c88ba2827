//! lang0.
