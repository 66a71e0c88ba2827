//! Connects a debugger to the standard streams.

use crate::debug::{Debugger, State};
use nanopass_workbench::cli::{Failure, to_stdout};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use std::fmt::Display;
use std::io::{self, BufRead, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const PROMPT: &str = "(splc) ";

/// Takes commands until `quit` or the end of the input.
pub(super) fn converse(debugger: &mut Debugger) -> Result<(), Failure> {
    let interrupted = Arc::new(AtomicBool::new(false));
    let mut editor =
        io::stdin().is_terminal().then(DefaultEditor::new).transpose().map_err(unreadable)?;
    if editor.is_some() {
        // Without the handler, Ctrl-C ends the session instead of the command.
        _ = signal_hook::flag::register(signal_hook::consts::SIGINT, interrupted.clone());
    }
    let (mut state, mut last_command) = (State::Ready, String::new());
    loop {
        to_stdout(&debugger.take_output())?;
        state = match state {
            State::Ready => {
                let command = match &mut editor {
                    Some(editor) => typed_command(editor, &mut last_command)?,
                    None => piped_command()?,
                };
                interrupted.store(false, Ordering::Relaxed);
                command.map_or(State::Quit, |command| debugger.execute(&command))
            }
            State::Running if interrupted.load(Ordering::Relaxed) => {
                debugger.interrupt();
                State::Ready
            }
            State::Running => debugger.resume(),
            State::NeedsInput => {
                match read_line()? {
                    Some(line) => debugger.give_input(&line),
                    None => debugger.close_input(),
                }
                State::Running
            }
            State::Quit => return Ok(()),
        };
    }
}

/// As in gdb, an empty line repeats the last command.
fn typed_command(editor: &mut DefaultEditor, last: &mut String) -> Result<Option<String>, Failure> {
    match editor.readline(PROMPT) {
        Ok(line) if line.trim().is_empty() => Ok(Some(last.clone())),
        Ok(line) => {
            last.clone_from(&line);
            editor.add_history_entry(&line).map(|_| Some(line)).map_err(unreadable)
        }
        Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
        Err(ReadlineError::Eof) => Ok(None),
        Err(error) => Err(unreadable(error)),
    }
}

/// Repeats the command, so that the output reads like a session at a terminal.
fn piped_command() -> Result<Option<String>, Failure> {
    let Some(line) = read_line()? else { return Ok(None) };
    let command = String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').trim().to_owned();
    to_stdout(format!("{PROMPT}{}\n", command.replace(char::is_control, " ")).as_bytes())?;
    Ok(Some(command))
}

fn read_line() -> Result<Option<Vec<u8>>, Failure> {
    let mut line = Vec::new();
    io::stdin().lock().read_until(b'\n', &mut line).map_err(unreadable)?;
    Ok(Some(line).filter(|line| !line.is_empty()))
}

fn unreadable(error: impl Display) -> Failure {
    Failure::usage(format!("cannot read standard input: {error}"))
}
