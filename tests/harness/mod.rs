//! `splc test`, `splc generate` and `splc reduce --test`.

mod generating;
mod reducing;
mod testing;

/// The path of the binary, quoted for a command.
const SPLC: &str = concat!("'", env!("CARGO_BIN_EXE_splc"), "'");
