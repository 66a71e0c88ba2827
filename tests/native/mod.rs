//! The native target.
