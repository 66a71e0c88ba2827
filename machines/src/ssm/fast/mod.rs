//! The fast VM.
//!
//! It starts out as the stepper, counting visits. Once an address is warm, the likeliest path from
//! there is translated into a *block*, through branches, calls and returns. Within a block SP is a
//! known distance from where it started, so the step limit and the bounds of the stack and the
//! locals are checked once, on entry, and several instructions *fuse* into one operation.
//!
//! An operation writes every word that its instructions would, even those left above SP, so the
//! machine's state is exact wherever a block is left. Blocks never fault, trap or change code: they
//! leave just before such an instruction, and the stepper executes it.

mod block;
mod execute;
mod form;
mod fuse;
mod translate;
mod watch;

use std::convert::Infallible;

use splc_irs::ssm::{Opcode, Register};

use self::block::Block;
pub(super) use self::watch::CodeWatch;
use super::Machine;
use super::ending::Stop;

/// Runs `machine` until something stops it.
pub(super) fn run(machine: &mut Machine<'_>) -> Result<Infallible, Stop> {
    let mut blocks = Blocks::new(machine.code.end());
    let mut history = History::new(machine.code.end());
    loop {
        if blocks.get(machine.registers[Register::Pc]).is_some() {
            execute::run_blocks(machine, &blocks);
        }
        if machine.steps >= machine.flush_by {
            machine.flush_if_due()?;
            continue;
        }
        let pc = machine.registers[Register::Pc];
        if history.visits(pc) == Some(machine.config.warm_up)
            && blocks.get(pc).is_none()
            && let Some(block) =
                translate::translate(pc, &machine.memory, &mut machine.code, &history)
        {
            blocks.insert(pc, block);
            continue;
        }
        machine.step()?;
        history.record(pc, machine.registers[Register::Pc]);
        if machine.code.take_change() {
            blocks.discard_all(&mut history);
        }
    }
}

/// The blocks, by the address at which they start.
struct Blocks {
    by_start: Vec<Option<Box<Block>>>,
    starts: Vec<usize>,
}

impl Blocks {
    fn new(code_size: usize) -> Self {
        Blocks { by_start: vec![None; code_size], starts: Vec::new() }
    }

    #[inline]
    fn get(&self, pc: i32) -> Option<&Block> {
        self.by_start.get(pc.cast_unsigned() as usize)?.as_deref()
    }

    fn insert(&mut self, pc: i32, block: Block) {
        self.by_start[pc as usize] = Some(Box::new(block));
        self.starts.push(pc as usize);
    }

    /// Forgets every block, and lets its start warm up again.
    fn discard_all(&mut self, history: &mut History) {
        for start in self.starts.drain(..) {
            self.by_start[start] = None;
            history.visits[start] = 0;
            history.jumps[start] = 0;
        }
    }
}

/// What the stepper has seen at each address of the code, until its count of visits is full.
struct History {
    visits: Vec<u8>,
    /// For a conditional branch, on how many of those visits it was taken.
    jumps: Vec<u8>,
}

impl History {
    fn new(code_size: usize) -> Self {
        History { visits: vec![0; code_size], jumps: vec![0; code_size] }
    }

    fn visits(&self, pc: i32) -> Option<u8> {
        self.visits.get(pc.cast_unsigned() as usize).copied()
    }

    fn record(&mut self, pc: i32, next_pc: i32) {
        if self.visits(pc).is_some_and(|visits| visits < u8::MAX) {
            self.visits[pc as usize] += 1;
            self.jumps[pc as usize] += u8::from(next_pc != pc + Opcode::Brt.size() as i32);
        }
    }

    /// Whether the branch at `pc` is usually taken. One never seen is, if it closes a loop.
    fn is_likely_taken(&self, pc: i32, target: i32) -> bool {
        match self.visits[pc as usize] {
            0 => target <= pc,
            visits => self.jumps[pc as usize] > visits / 2,
        }
    }
}
