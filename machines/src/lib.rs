//! The machines that run what splc emits.

pub mod ssm;
