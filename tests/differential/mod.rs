//! Tests that run programs after every pass, and tests of the tools that do so.

mod verdicts;
