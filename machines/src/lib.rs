//! The machines that run what splc emits.

pub mod native;
pub mod ssm;
