//! Spiral.
