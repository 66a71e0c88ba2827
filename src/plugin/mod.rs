//! Adding passes to splc from outside.
