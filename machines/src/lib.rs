//! The machines that run what splc emits.
