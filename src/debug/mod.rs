//! A debugger for assembly and source programs. It takes lines of text and gives text, and has no
//! terminal, clock or file of its own.
//!
//! ```
//! use splc::Sources;
//! use splc::debug::{Debugger, Program, State};
//! use splc_irs::SsmVersion;
//! use splc_machines::ssm::{Config, assemble};
//!
//! let text = "ldc 6\nldc 7\nmul\nstr RR";
//! let mut sources = Sources::default();
//! let file = sources.add("a.ssm", text);
//! let program = Program::assembly(assemble(text).unwrap(), file, &sources);
//! let mut debugger = Debugger::new(program, &Config::default(), SsmVersion::default()).unwrap();
//! for command in ["continue", "print RR", "back", "print RR"] {
//!     let mut state = debugger.execute(command);
//!     while state == State::Running {
//!         state = debugger.resume();
//!     }
//! }
//! let text = String::from_utf8(debugger.take_output()).unwrap();
//! assert!(text.contains("RR = 42") && text.ends_with("RR = 0\n"));
//! ```
//!
//! The machine that goes backwards is a [`Recording`]. A source program is compiled in the textbook
//! style, where every variable has a fixed place in its frame.

mod blocks;
mod commands;
mod expression;
mod frames;
mod motion;
mod picture;
mod points;
mod program;
mod values;
mod views;

pub(crate) use picture::Picture;
pub use program::Program;

use motion::Motion;
use points::Point;
use splc_irs::SsmVersion;
use splc_irs::ssm::Register;
use splc_machines::ssm::recording::Recording;
use splc_machines::ssm::{Config, LoadError};
use std::collections::BTreeMap;

/// A program that is being debugged.
pub struct Debugger {
    program: Program,
    recording: Recording,
    /// SP at the start.
    stack_floor: i32,
    /// The breakpoints and watchpoints, by number, and the last number given out.
    points: BTreeMap<u64, Point>,
    last_point: u64,
    /// The frame that `print` looks at, counted from the innermost.
    selected: usize,
    /// The command that is running the program.
    motion: Option<Motion>,
    /// Whether any command has moved it yet.
    has_moved: bool,
    output: Vec<u8>,
    /// Whether the program has left a line of that open.
    is_mid_line: bool,
}

/// What a [`Debugger`] is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// A command.
    Ready,
    /// [`Debugger::resume`] or [`Debugger::interrupt`]. A long run comes in slices, so that its
    /// output can be shown and the user can stop it.
    Running,
    /// [`Debugger::give_input`] or [`Debugger::close_input`], and then the same.
    NeedsInput,
    /// Nothing: the user has quit.
    Quit,
}

/// What a command gives. An error is a sentence for the user.
type Reply<T = ()> = Result<T, String>;

impl Debugger {
    /// Loads `program`, and stands before its first step.
    pub fn new(
        program: Program,
        config: &Config,
        version: SsmVersion,
    ) -> Result<Debugger, LoadError> {
        let recording = Recording::new(&program.image, config, version)?;
        let mut debugger = Debugger {
            program,
            stack_floor: recording.register(Register::Sp),
            recording,
            points: BTreeMap::new(),
            last_point: 0,
            selected: 0,
            motion: None,
            has_moved: false,
            output: Vec::new(),
            is_mid_line: false,
        };
        debugger.show_position("");
        Ok(debugger)
    }

    /// Does a command, or starts on it. One that is still running is dropped.
    pub fn execute(&mut self, line: &str) -> State {
        self.motion = None;
        match commands::execute(self, line) {
            Ok(true) => self.resume(),
            Ok(false) => State::Quit,
            Err(message) => {
                self.say(format!("error: {message}"));
                State::Ready
            }
        }
    }

    /// Adds to the program's input.
    pub fn give_input(&mut self, bytes: &[u8]) {
        self.recording.give_input(bytes);
    }

    /// Says that the program gets no more input.
    pub fn close_input(&mut self) {
        self.recording.close_input();
    }

    /// What the debugger and the program have printed since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// Prints a line of the debugger's own. It may hold the user's text, which must not steer a terminal.
    fn say(&mut self, text: impl AsRef<str>) {
        if std::mem::take(&mut self.is_mid_line) {
            self.output.push(b'\n');
        }
        let is_harmful =
            |character: char| character.is_control() && !matches!(character, '\t' | '\n');
        self.output.extend(text.as_ref().trim_end().replace(is_harmful, "\u{FFFD}").bytes());
        self.output.push(b'\n');
    }

    fn pass_on_output(&mut self) {
        let printed = self.recording.take_output();
        self.is_mid_line = printed.last().map_or(self.is_mid_line, |&last| last != b'\n');
        self.output.extend(printed);
    }
}
