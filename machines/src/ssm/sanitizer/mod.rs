//! The sanitizer: it stops a run at the instruction that goes wrong, and says why.
//!
//! Beside each word of the machine it keeps a *shadow*: what kind of word that is, and which
//! instructions made and moved it. Before the stepper executes an instruction, the sanitizer does
//! the same to the shadows, and objects if a word is used in a way that its kind rules out.
//!
//! ```text
//!             machine     shadow
//! bsr f       2           a return address, made by this `bsr`
//! link 1      2 24 0      ..., a saved MP, a word that was never set
//! ldl 1       2 24 0 0    ..., a word that was never set, moved by this `ldl`
//! trap 0                  a mistake: it prints that word
//! ```
//!
//! It knows no calling convention. Any word may be *copied* anywhere, so frames can have any shape;
//! only *using* a word can be a mistake, or destroying the one copy of a return address or saved MP.

mod addresses;
mod code;
mod control;
mod finding;
mod frames;
mod loops;
mod report;
mod shadow;
mod stack;
mod transfer;
mod values;

use std::ops::Range;

use splc_irs::ssm::Opcode;
use splc_irs::ssm::Register::{self, Hp, Mp, Pc, Sp};

use self::code::Code;
pub use self::finding::{Finding, Mistake};
use self::loops::Loops;
use self::report::RecentSteps;
use self::shadow::{Flag, Kind, Shadow, Word};
use self::stack::Stack;
use super::calls::Calls;
use super::cells::Cells;
use super::ending::Stop;
use super::{Ending, Fault, FaultKind, Image, Instruction, Machine, Observer, Outcome};

type Checked<T = ()> = Result<T, Box<Finding>>;

impl Machine<'_> {
    /// Runs the program, which must be `image` and not yet started, under the sanitizer.
    ///
    /// A mistake ends the run with [`FaultKind::Mistake`]. The finding explains that, or any fault
    /// that the machine finds in the code by itself. Otherwise the result is that of [`Self::run`].
    ///
    /// ```
    /// use splc_machines::ssm::{Config, Machine, Mistake, Streams, assemble};
    /// use std::io::{empty, sink};
    ///
    /// let image = assemble("ldc 4\nadd\ntrap 0").unwrap();
    /// let streams = Streams { input: &mut empty(), output: &mut sink(), errors: &mut sink() };
    /// let mut machine = Machine::new(&image, &Config::default(), streams).unwrap();
    /// let finding = machine.run_sanitized(&image, None).1.unwrap();
    /// assert_eq!((finding.kind, finding.line()), (Mistake::StackUnderflow, Some(2)));
    /// ```
    pub fn run_sanitized(
        &mut self,
        image: &Image,
        mut observer: Option<&mut dyn Observer>,
    ) -> (Outcome, Option<Finding>) {
        let mut sanitizer = Sanitizer::new(image, self);
        let (ending, finding) = loop {
            match sanitizer.step(self, &mut observer) {
                Ok(Ok(())) => {}
                Ok(Err(stop)) => break (*stop.clone(), sanitizer.explain_ending(&stop)),
                Err(finding) => {
                    let kind = FaultKind::Mistake(finding.message.clone());
                    break (Ending::Fault(Fault { pc: finding.pc, kind }), Some(finding));
                }
            }
        };
        (self.finish(ending), finding.map(|finding| sanitizer.complete(*finding)))
    }
}

struct Sanitizer<'a> {
    image: &'a Image,
    code: Code<'a>,
    memory: Shadow,
    registers: [Word; 8],
    calls: Calls,
    cells: Cells,
    /// What has been allocated since HP was last put somewhere.
    heap: Range<i32>,
    /// The lowest that HP has been.
    heap_start: i32,
    stack: Stack,
    loops: Loops,
    recent: RecentSteps,
    /// The instruction that is being checked, its address, and its step, counted from 1.
    instruction: Instruction,
    pc: i32,
    step: u64,
    /// SP, as far as that instruction has got.
    sp: i32,
    /// The explanation of a fault that the machine is about to find in that instruction.
    foreseen: Option<Box<Finding>>,
}

impl<'a> Sanitizer<'a> {
    fn new(image: &'a Image, machine: &Machine<'_>) -> Self {
        let mut registers = [Word::initial(Kind::Number); 8];
        registers[Mp as usize] = Word::initial(Kind::StackAddress);
        let (sp, hp) = (machine.registers[Sp], machine.registers[Hp]);
        Sanitizer {
            image,
            code: Code::of(image),
            memory: Shadow::new(machine.memory.size()),
            registers,
            calls: Calls::default(),
            cells: Cells::default(),
            heap: hp..hp,
            heap_start: hp,
            stack: Stack::above(sp),
            loops: Loops::new(image.code().len()),
            recent: RecentSteps::default(),
            instruction: Instruction { opcode: Opcode::Nop, operands: [0; 2] },
            pc: 0,
            step: 0,
            sp,
            foreseen: None,
        }
    }

    /// Checks and executes one instruction. The inner result is the machine's own.
    #[inline]
    fn step(
        &mut self,
        machine: &mut Machine<'_>,
        observer: &mut Option<&mut dyn Observer>,
    ) -> Checked<Result<(), Stop>> {
        if machine.steps_left() > 0 {
            (self.pc, self.sp) = (machine.registers[Pc], machine.registers[Sp]);
            self.step = machine.steps + 1;
            self.instruction = self.fetch(machine)?;
            self.recent.record(self.pc, machine);
            self.transfer(machine)?;
        }
        if let Some(address) = self.memory.refused() {
            return Ok(Err(machine.fault(FaultKind::MemoryRefused(address))));
        }
        let result = match observer {
            Some(observer) => machine.step_observed(*observer),
            None => machine.step().and_then(|()| machine.flush_if_due()),
        };
        if result.is_ok() {
            if self.instruction.opcode == Opcode::Trap {
                self.receive_from_trap(machine);
            }
            self.check_regions(machine)?;
            self.follow_control(machine)?;
        }
        Ok(result)
    }

    /// A new word, which the current instruction makes.
    #[inline]
    fn make(&self, kind: Kind) -> Word {
        Word::new(kind, self.pc)
    }

    #[inline]
    fn register(&self, register: Register) -> Word {
        self.registers[register as usize]
    }

    /// What tells the running call from all others.
    #[inline]
    fn call_number(&self) -> u32 {
        self.calls.last().map_or(0, |call| call.number)
    }
}
