//! Generated programs, run after every pass.
