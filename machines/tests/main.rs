//! The tests of the machines, in one binary.

mod ssm;
