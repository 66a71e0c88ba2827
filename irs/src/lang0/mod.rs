//! The IRs of lang0.
