//! From the source of lang0 to `dynamic`.
