//! Checks a pipeline by running a program after every pass.
