//! A loaded machine, and how its registers and memory are reached.

use std::fmt;
use std::ops::{Index, IndexMut};

use splc_irs::SsmVersion;
use splc_irs::runtime::host::Host;
use splc_irs::runtime::system::{System, Terminal};
use splc_irs::ssm::{Opcode, Register};

use super::console::{Connection, Console, notice};
use super::ending::Stop;
use super::fast::{self, CodeWatch};
use super::files::Files;
use super::memory::Memory;
use super::recording::Journal;
use super::traps::starts_report;
use super::{
    Config, Dialect, Ending, Fault, FaultKind, Image, Instruction, MAX_MEMORY, Observer, Outcome,
    Streams,
};

/// The distance from the end of the code to the first SP and MP.
const STACK_GAP: i32 = 15;
/// Output waits for at most this many steps. That is a few milliseconds on the slowest engine, and
/// still makes the cost of writing vanish on the fastest.
const OUTPUT_DELAY: u64 = 1 << 19;

/// A program in memory, ready to run. Its state can still be inspected afterwards.
pub struct Machine<'io> {
    pub(super) config: Config,
    pub(super) version: SsmVersion,
    pub(super) memory: Memory,
    pub(super) registers: Registers,
    pub(super) steps: u64,
    /// The address of the instruction being executed.
    pub(super) current: i32,
    pub(super) last_in_code: i32,
    /// The last opcode executed, on which the Java machine's answer to an unknown one depends.
    pub(super) previous: Opcode,
    /// The address of the trap that announced a fault's message, once one has.
    pub(super) reporting_at: Option<i32>,
    /// The address of the last conditional branch that the machine is known to have taken before
    /// that trap, and SP after it.
    pub(super) last_branch: Option<(i32, i32)>,
    /// The step by which the buffered output must be passed on.
    pub(super) flush_by: u64,
    pub(super) console: Console<'io>,
    pub(super) files: Files,
    pub(super) host: Host,
    pub(super) code: CodeWatch,
    /// Where changes to memory are noted, if the run is being recorded.
    pub(super) journal: Option<Box<Journal>>,
    code_size: usize,
}

impl<'io> Machine<'io> {
    /// Loads `image` into a fresh memory.
    pub fn new(image: &Image, config: &Config, streams: Streams<'io>) -> Result<Self, LoadError> {
        Machine::connected(image, config, Connection::Streams(streams))
    }

    pub(super) fn connected(
        image: &Image,
        config: &Config,
        connection: Connection<'io>,
    ) -> Result<Self, LoadError> {
        let (code_size, size) = (image.code().len(), config.memory);
        if size > MAX_MEMORY {
            return Err(LoadError::MemoryTooLarge { memory: size });
        }
        if code_size > size {
            return Err(LoadError::CodeTooLarge { code: code_size, memory: size });
        }
        let mut memory =
            Memory::new(size, code_size).ok_or(LoadError::MemoryRefused { memory: size })?;
        memory[..code_size].copy_from_slice(image.code());
        let stack = code_size as i32 + STACK_GAP;
        Ok(Machine {
            config: *config,
            version: SsmVersion::default(),
            memory,
            registers: Registers([0, stack, stack, SsmVersion::default().first_hp(), 0, 0, 0, 0]),
            steps: 0,
            current: 0,
            last_in_code: 0,
            previous: Opcode::Nop,
            reporting_at: None,
            last_branch: None,
            flush_by: u64::MAX,
            console: Console::new(connection),
            files: Files::default(),
            host: Host::new(System::rehearsal(&[])),
            // Data often starts on the appended `halt`, and stores into watched code are slow.
            code: CodeWatch::new(code_size.saturating_sub(1)),
            journal: None,
            code_size,
        })
    }

    /// Lets the private traps reach `system`, in place of a [rehearsal](System::rehearsal).
    pub fn with_system(self, system: System) -> Self {
        Machine { host: Host::new(system), ..self }
    }

    /// Imitates another version of the Java machine. The size of memory stays as it was configured.
    pub fn with_version(mut self, version: SsmVersion) -> Self {
        self.registers[Register::Hp] = version.first_hp();
        Machine { version, ..self }
    }

    /// Runs the program to its end on the fast VM.
    pub fn run(&mut self) -> Outcome {
        let Err(stop) = fast::run(self);
        self.finish(*stop)
    }

    /// Runs the program to its end on the plain stepper, showing each step to `observer`; pass
    /// `&mut ()` for none. The result is always that of [`Machine::run`].
    pub fn run_observed(&mut self, observer: &mut dyn Observer) -> Outcome {
        self.run_observed_for(u64::MAX, observer)
    }

    /// Shows the first `steps` steps to `observer`, and takes the rest on the fast VM.
    pub fn run_observed_for(&mut self, steps: u64, observer: &mut dyn Observer) -> Outcome {
        match (0..steps).try_for_each(|_| self.step_observed(observer)) {
            Ok(()) => self.run(),
            Err(stop) => self.finish(*stop),
        }
    }

    /// The value of a register.
    pub fn register(&self, register: Register) -> i32 {
        self.registers[register]
    }

    /// Every word of memory. On a host with little address space it may stop short, and then the
    /// words that are left out are all zero.
    pub fn memory(&self) -> &[i32] {
        &self.memory
    }

    /// The instructions executed so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The address of the last instruction executed that lies in the code as it was written.
    pub fn last_in_code(&self) -> i32 {
        self.last_in_code
    }

    /// Whether what the program has written so far ends in the middle of a line.
    pub fn is_mid_line(&self) -> bool {
        self.console.is_mid_line()
    }

    /// After a [reported](FaultKind::Reported) fault, the address of the conditional branch that
    /// went straight to the report, and SP just after that branch.
    pub fn failed_check(&self) -> Option<(i32, i32)> {
        let (branch, sp) = self.last_branch.filter(|_| self.reporting_at.is_some())?;
        let target = Instruction::decode(&self.memory, branch)?.target(branch)?;
        starts_report(&self.memory, target).then_some((branch, sp))
    }

    /// Remembers that the conditional branch at `address` has just been taken.
    #[inline]
    pub(super) fn note_branch(&mut self, address: i32) {
        if self.reporting_at.is_none() {
            self.last_branch = Some((address, self.registers[Register::Sp]));
        }
    }

    /// Sets the step by which any output that is buffered now must be passed on.
    pub(super) fn schedule_flush(&mut self) {
        if self.console.has_buffered_output() {
            self.flush_by = self.flush_by.min(self.steps + OUTPUT_DELAY);
        }
    }

    /// Passes on output that has waited long enough, so that it shows while a program loops.
    #[inline]
    pub(super) fn flush_if_due(&mut self) -> Result<(), Stop> {
        if self.steps >= self.flush_by {
            self.flush_by = u64::MAX;
            self.console.flush()?;
        }
        Ok(())
    }

    pub(super) fn steps_left(&self) -> u64 {
        self.config.max_steps.unwrap_or(u64::MAX) - self.steps
    }

    pub(super) fn step_observed(&mut self, observer: &mut dyn Observer) -> Result<(), Stop> {
        if self.steps_left() > 0 {
            let instruction = Instruction::decode(&self.memory, self.registers[Register::Pc]);
            observer.before_step(self, instruction);
        }
        self.step()?;
        observer.after_step(self);
        // What an observer prints should appear in order with what the program prints.
        Ok(self.console.flush()?)
    }

    /// Saves all that is buffered. A failure to do so never hides the program's own fault.
    pub(super) fn finish(&mut self, ending: Ending) -> Outcome {
        // Dropping the host saves its files.
        self.host = Host::new(System::rehearsal(&[]));
        let files = self.files.close_all().map_err(|kind| self.fault(kind));
        let output = self.console.finish().map_err(Stop::from);
        let ending = match (ending, files.and(output)) {
            (Ending::Halted | Ending::StepLimit, Err(failure)) => *failure,
            (ending, _) => ending,
        };
        Outcome { steps: self.steps, ending }
    }

    /// Prints a remark of the machine's own, which the Java machine mixes into the output.
    pub(super) fn notice(&mut self, text: &str) -> Result<(), Stop> {
        self.console.print(|output| output.push_str(&notice(text, self.version)))?;
        self.schedule_flush();
        Ok(())
    }

    /// Ends the run with a fault of the current instruction.
    #[cold]
    pub(super) fn fault(&self, kind: FaultKind) -> Stop {
        Box::new(Ending::Fault(Fault { pc: self.current, kind }))
    }

    #[inline]
    pub(super) fn read(&mut self, address: i32) -> Result<i32, Stop> {
        match self.memory.get(address.cast_unsigned() as usize) {
            Some(&word) => Ok(word),
            None if self.memory.contains(address) => Ok(0),
            None => self.outside_memory(address).map(|()| 0),
        }
    }

    #[inline]
    pub(super) fn write(&mut self, address: i32, value: i32) -> Result<(), Stop> {
        let index = address.cast_unsigned() as usize;
        let Some(word) = self.memory.get_mut(index) else {
            return self.write_unreserved(address, value);
        };
        let old = std::mem::replace(word, value);
        if old != value {
            self.code.note_change(index);
            if let Some(journal) = &mut self.journal {
                journal.note_change(address, old);
            }
        }
        Ok(())
    }

    #[cold]
    fn write_unreserved(&mut self, address: i32, value: i32) -> Result<(), Stop> {
        if !self.memory.contains(address) {
            return self.outside_memory(address);
        }
        if self.memory.grow(address as usize).is_none() {
            return Err(self.fault(FaultKind::MemoryRefused(address)));
        }
        self.code.note_growth();
        self.write(address, value)
    }

    pub(super) fn read_register(&mut self, number: i32) -> Result<i32, Stop> {
        match Register::from_number(number) {
            Some(register) => Ok(self.registers[register]),
            None => self.bad_access(FaultKind::BadRegister(number)).map(|()| 0),
        }
    }

    pub(super) fn write_register(&mut self, number: i32, value: i32) -> Result<(), Stop> {
        let Some(register) = Register::from_number(number) else {
            return self.bad_access(FaultKind::BadRegister(number));
        };
        self.registers[register] = value;
        Ok(())
    }

    /// Blames the stack for an address past the end of memory that SP has reached.
    #[cold]
    pub(super) fn outside_memory(&mut self, address: i32) -> Result<(), Stop> {
        let on_stack = (0..=self.registers[Register::Sp]).contains(&address);
        let kind = if on_stack { FaultKind::StackExhausted } else { FaultKind::BadAddress };
        self.bad_access(kind(address))
    }

    /// Faults, or in the Java dialect complains and perhaps carries on.
    #[cold]
    pub(super) fn bad_access(&mut self, kind: FaultKind) -> Result<(), Stop> {
        let Dialect::Java { halt_on_error } = self.config.dialect else {
            return Err(self.fault(kind));
        };
        let number = |n: usize| if n < 10 { n.to_string() } else { format!("{n:#x}") };
        let complaint = match kind {
            FaultKind::BadRegister(register) => {
                format!("attempt to access nonexisting register {register}")
            }
            FaultKind::BadAddress(address)
            | FaultKind::StackExhausted(address)
            | FaultKind::HeapExhausted(address) => format!(
                "attempt to access location {address:08x} outside memory [0({})..{}]",
                number(self.code_size),
                number(self.memory.size().saturating_sub(1)),
            ),
            _ => kind.to_string(),
        };
        match self.version {
            SsmVersion::Utrecht => self.notice(&complaint)?,
            _ => self.console.write_error(format!("{complaint}\n").as_bytes())?,
        }
        if halt_on_error { Err(self.fault(kind)) } else { Ok(()) }
    }
}

/// The eight registers, in order of number.
#[derive(Clone, Copy)]
pub(super) struct Registers([i32; 8]);

impl Registers {
    /// Adds to a register, wrapping, and returns its old value.
    #[inline]
    pub(super) fn advance(&mut self, register: Register, distance: i32) -> i32 {
        let old = self[register];
        self[register] = old.wrapping_add(distance);
        old
    }
}

impl Index<Register> for Registers {
    type Output = i32;

    #[inline]
    fn index(&self, register: Register) -> &i32 {
        &self.0[register as usize]
    }
}

impl IndexMut<Register> for Registers {
    #[inline]
    fn index_mut(&mut self, register: Register) -> &mut i32 {
        &mut self.0[register as usize]
    }
}

/// Why a program could not be loaded. Sizes are in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The code does not fit in memory.
    CodeTooLarge {
        /// The size of the code.
        code: usize,
        /// The size of memory.
        memory: usize,
    },
    /// More than [`MAX_MEMORY`] was asked for.
    MemoryTooLarge {
        /// The size asked for.
        memory: usize,
    },
    /// The host would not reserve the memory.
    MemoryRefused {
        /// The size asked for.
        memory: usize,
    },
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CodeTooLarge { code, memory } => {
                write!(f, "the code takes {code} words, but memory has only {memory}")
            }
            Self::MemoryTooLarge { memory } => {
                write!(f, "a memory of {memory} words is too large; the most is {MAX_MEMORY}")
            }
            Self::MemoryRefused { memory } => {
                write!(f, "the system would not reserve a memory of {memory} words")
            }
        }
    }
}

impl std::error::Error for LoadError {}
