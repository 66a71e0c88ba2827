//! Tests that run programs after every pass, and tests of the tools that do so.

mod batch;
mod commands;
mod coverage;
mod faulty_loops;
mod faulty_passes;
mod reducing;
mod regressions;
mod settings;
mod streams;
mod verdicts;
