//! The run-time of the dynamically typed languages.
