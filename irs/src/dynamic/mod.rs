//! The IRs that the dynamically typed languages share.
