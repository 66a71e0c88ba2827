//! Tests of another compiler against ours.
