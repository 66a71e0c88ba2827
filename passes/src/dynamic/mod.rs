//! From `dynamic` to `core`.
