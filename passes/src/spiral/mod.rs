//! From the source of Spiral to `dynamic`.
