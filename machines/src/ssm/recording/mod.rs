//! A run that can go backwards as well as forwards. A debugger is built on it.
//!
//! Every so many steps there is a *checkpoint*, and for the *segment* between two checkpoints a
//! journal holds the old value of each word that changed. To reach an earlier step, the recording
//! undoes whole segments until it is before that step, and runs forwards from there. That gives the
//! same states again, because all that the program has learnt from outside is kept too.
//!
//! ```
//! use splc_irs::{SsmVersion, ssm::Register};
//! use splc_machines::ssm::recording::{Recording, Stops};
//! use splc_machines::ssm::{Config, assemble};
//!
//! let image = assemble("ldc 1\nstr RR\nldc 2\nstr RR").unwrap();
//! let mut recording = Recording::new(&image, &Config::default(), SsmVersion::default()).unwrap();
//! recording.advance(&mut Stops::default(), 4);
//! assert_eq!(recording.register(Register::Rr), 2);
//! recording.rewind(&mut Stops::default(), 3);
//! assert_eq!(recording.register(Register::Rr), 1);
//! ```

mod annotations;
mod effects;
mod journal;
mod search;
mod segment;

use std::ops::{Range, RangeInclusive};

use splc_irs::SsmVersion;
use splc_irs::ssm::Opcode;
use splc_irs::ssm::Register::{self, Hp, Pc};

use self::annotations::Annotations;
use self::effects::Effect;
pub(super) use self::journal::Journal;
pub use self::search::{Location, Stopped, Stops, Watch};
pub use self::segment::AddressSet;
use self::segment::{Checkpoint, SEGMENT_STEPS, Segment};
use super::calls::Calls;
use super::cells::Cells;
use super::console::Connection;
use super::{Call, Config, Ending, Image, Instruction, LoadError, Machine, Outcome};

/// A machine, and every state that it has been in.
///
/// It never takes the step that ends the run, so the state that caused a fault can be looked at.
pub struct Recording {
    machine: Machine<'static>,
    code_size: usize,
    calls: Calls,
    cells: Cells,
    annotations: Annotations,

    segments: Vec<Segment>,
    segment_bytes: usize,
    /// Where the last of those ends, and the instructions that have run since.
    checkpoint: Checkpoint,
    visited: AddressSet,

    /// What the traps that reach outside have done, in order.
    effects: Vec<Effect>,
    is_input_closed: bool,
    /// The step whose prompt has been shown while it waited for input.
    prompted_at: Option<u64>,
    /// The last step that can be reached, and how the run ends from there, once that is known.
    end: Option<(u64, Outcome)>,
}

impl Recording {
    /// Loads `image`, and stands before its first step.
    pub fn new(
        image: &Image,
        config: &Config,
        version: SsmVersion,
    ) -> Result<Recording, LoadError> {
        let queues = Connection::Queues { input: Default::default(), output: Vec::new() };
        let mut machine = Machine::connected(image, config, queues)?.with_version(version);
        machine.journal = Some(Box::default());
        Ok(Recording {
            checkpoint: Checkpoint { steps: 0, registers: machine.registers },
            machine,
            code_size: image.code().len(),
            calls: Calls::default(),
            cells: Cells::default(),
            annotations: Annotations::of(image),
            segments: Vec::new(),
            segment_bytes: 0,
            visited: AddressSet::below(image.code().len()),
            effects: Vec::new(),
            is_input_closed: false,
            prompted_at: None,
            end: None,
        })
    }

    /// The instructions executed before the present state.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.machine.steps
    }

    /// The value of a register.
    #[inline]
    pub fn register(&self, register: Register) -> i32 {
        self.machine.registers[register]
    }

    /// The word at `address`, unless that is outside memory.
    #[inline]
    pub fn word(&self, address: i32) -> Option<i32> {
        self.machine.memory.word(address)
    }

    /// The words of memory, as [`Machine::memory`] gives them.
    pub fn memory(&self) -> &[i32] {
        self.machine.memory()
    }

    /// The calls that have not returned, outermost first.
    #[inline]
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// The addresses of each cell that `sth` or `stmh` has made, the highest cell first.
    pub fn cells(&self) -> impl Iterator<Item = Range<i32>> {
        self.cells.latest_first()
    }

    /// The one of those cells that `address` is part of.
    pub fn cell_at(&self, address: i32) -> Option<Range<i32>> {
        self.cells.cell_at(address)
    }

    /// The text of each `annote` in force, with its words. Those on top of the stack come first.
    pub fn annotations(&self) -> impl Iterator<Item = (&str, RangeInclusive<i32>)> {
        self.annotations.all().map(|(text, first, last)| (text, first..=last))
    }

    /// How the run ends, once it has got that far.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.end.as_ref().map(|(_, outcome)| outcome)
    }

    #[inline]
    fn step(&mut self) -> Result<(), Stopped> {
        let (steps, pc, hp) = (self.steps(), self.register(Pc), self.register(Hp));
        if self.end.as_ref().is_some_and(|&(last, _)| last == steps) {
            return Err(Stopped::End);
        }
        if steps - self.checkpoint.steps >= SEGMENT_STEPS {
            self.close_segment();
            self.limit_segments();
        }
        let instruction = Instruction::decode(&self.machine.memory, pc);
        let result = match instruction {
            Some(Instruction { opcode: Opcode::Trap, operands: [number, _] }) => {
                if self.awaits_input(number) {
                    return Err(Stopped::NeedsInput);
                }
                self.trap(number)
            }
            _ => self.machine.step(),
        };
        self.visited.insert(pc);
        if let Err(ending) = result {
            self.end_at(steps, *ending);
            return Err(Stopped::End);
        }
        if let Some(instruction) = instruction {
            self.calls.follow(instruction, &self.machine);
            self.annotations.follow(instruction, &self.machine);
            if matches!(instruction.opcode, Opcode::Sth | Opcode::Stmh) {
                self.cells.allocate(hp..self.register(Hp));
            }
        }
        Ok(())
    }

    /// Takes back the step after `last`, which has ended the run.
    #[cold]
    fn end_at(&mut self, last: u64, ending: Ending) {
        let outcome = self.machine.finish(ending);
        let failed_check = self.machine.failed_check();
        // The steps before the report are taken again, and must print as they did.
        self.machine.console.take_message();
        self.go_to(last);
        // Only the words of its message lie between a check and its report.
        if let Some((branch, _)) = failed_check {
            self.rewind(
                &mut Stops { breakpoints: [branch].into_iter().collect(), ..Stops::default() },
                0,
            );
        }
        self.end = Some((self.steps(), outcome));
    }

    /// Goes to a step that has been reached before, and prints nothing on the way.
    fn go_to(&mut self, step: u64) {
        if step < self.steps() {
            self.close_segment();
        }
        while step < self.steps() {
            self.undo_segment();
        }
        let printed = self.queues().1.len();
        while self.steps() < step {
            self.step().expect("these steps have been taken before");
        }
        self.queues().1.truncate(printed);
    }

    fn journal(&mut self) -> &mut Journal {
        self.machine.journal.get_or_insert_default()
    }
}
