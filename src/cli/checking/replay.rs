//! The standard input that every run of a check gets.

use crate::cli::failure::Failure;
use crate::{Compiler, execute};
use nanopass::{AnyIr, Input};
use std::io::{self, IsTerminal, Read};

/// All of standard input, unless the program has no use for it. Reading has to wait for the end of
/// the input, which never comes on a terminal or a pipe that nobody means to write to.
pub fn standard_input(
    compiler: &Compiler,
    program: &AnyIr,
    input: &Input,
) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    // A file always has an end, so there is no need to guess.
    let is_file = std::fs::metadata("/dev/stdin").is_ok_and(|it| it.is_file());
    if is_file || depends_on_input(compiler, program.clone(), input) {
        if io::stdin().is_terminal() {
            crate::cli::to_stderr("The program reads input. Type all of it, and then Ctrl-D.\n");
        }
        let read = io::stdin().read_to_end(&mut bytes);
        read.map_err(|error| Failure::usage(format!("cannot read standard input: {error}")))?;
    }
    Ok(bytes)
}

/// Whether the first IR that can be run behaves otherwise with a line of input than with none.
fn depends_on_input(compiler: &Compiler, mut program: AnyIr, nothing: &Input) -> bool {
    let mut something = nothing.clone();
    something.stdin = b"1\n".to_vec();
    let mut passes = compiler.pipeline.passes().iter();
    // If anything fails on the way, the check itself will say so.
    while program.verify().is_ok() {
        if let Some(outcome) = execute(&program, nothing) {
            return execute(&program, &something) != Some(outcome);
        }
        match passes.next().map(|pass| pass.run(program, &compiler.context)) {
            Some(Ok(next)) => program = next,
            _ => break,
        }
    }
    false
}
