//! The IRs of Spiral.
