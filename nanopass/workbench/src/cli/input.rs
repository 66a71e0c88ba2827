//! Standard input, which an interpreter is given all at once.

use super::files::is_same_file;
use super::{Failure, to_stderr};
use nanopass::{Input, Outcome};
use std::io::{self, IsTerminal, Read};
use std::path::Path;

/// Someone at a terminal should not wait for a long program to be tried twice before it runs.
const TRIAL_STEPS_AT_A_TERMINAL: u64 = 10_000_000;

/// All of standard input, unless trials with `run` show that the program has no use for it. Reading
/// has to wait for the end of the input, which never comes on a terminal or a pipe that nobody means
/// to write to.
pub(super) fn standard_input(
    input: &Input,
    run: impl Fn(&Input) -> Option<Outcome>,
) -> Result<Vec<u8>, Failure> {
    let (stdin, is_terminal) = (Path::new("/dev/stdin"), io::stdin().is_terminal());
    let (mut nothing, mut something) = (input.clone(), input.clone());
    if is_terminal {
        nothing.max_steps = input.max_steps.min(TRIAL_STEPS_AT_A_TERMINAL);
    }
    (something.stdin, something.max_steps) = (b"1\n".to_vec(), nothing.max_steps);

    let mut bytes = Vec::new();
    // A file always has an end, so there is no need to guess.
    let has_end = stdin.is_file() || is_same_file(stdin, Path::new("/dev/null"));
    if has_end || run(&nothing) != run(&something) {
        if is_terminal {
            to_stderr("The program reads input. Type all of it, and then Ctrl-D.\n");
        }
        let read = io::stdin().read_to_end(&mut bytes);
        read.map_err(|error| Failure::usage(format!("cannot read standard input: {error}")))?;
    }
    Ok(bytes)
}
