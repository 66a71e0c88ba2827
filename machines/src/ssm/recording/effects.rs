//! Traps in a recording. One that reads input or uses a file runs only the first time; what it did
//! is kept, and done again whenever the run passes that step.

use std::collections::VecDeque;

use splc_irs::HostCall;
use splc_irs::ssm::Register::{Pc, Sp};
use splc_irs::ssm::{Opcode, trap};

use super::Recording;
use crate::ssm::console::Connection;
use crate::ssm::ending::Stop;
use crate::ssm::traps::{PRINT_STRING, private_call, prompt};
use crate::ssm::{Ending, knows_trap};

/// How many steps a program gets to word its fault.
const REPORT_STEPS: usize = 1 << 20;

pub(super) struct Effect {
    step: u64,
    sp: i32,
    writes: Box<[(i32, i32)]>,
    output: Box<[u8]>,
}

impl Recording {
    /// Adds to the input that the program has yet to read.
    pub fn give_input(&mut self, bytes: &[u8]) {
        self.queues().0.extend(bytes);
    }

    /// Says that there will be no more input.
    pub fn close_input(&mut self) {
        self.is_input_closed = true;
    }

    /// What the program has printed since the last call. Steps that are taken again print again.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(self.queues().1)
    }

    pub(super) fn queues(&mut self) -> (&mut VecDeque<u8>, &mut Vec<u8>) {
        match &mut self.machine.console.connection {
            Connection::Queues { input, output } => (input, output),
            Connection::Streams(_) => unreachable!("a recording has no streams"),
        }
    }

    /// Whether `trap number`, which is next, must wait for input. If so, its prompt is shown now.
    pub(super) fn awaits_input(&mut self, number: i32) -> bool {
        let is_standard_input = self.word(self.register(Sp).wrapping_sub(1)) == Some(0);
        let reads = !prompt(number).is_empty()
            || private_call(number) == Some(HostCall::ReadByte) && is_standard_input;
        if !reads
            || self.is_input_closed
            || self.effect().is_some()
            || self.queues().0.contains(&b'\n')
        {
            return false;
        }
        if self.prompted_at.replace(self.steps()) != Some(self.steps()) {
            self.queues().1.extend(prompt(number).as_bytes());
        }
        true
    }

    /// Executes `trap number`, which is next.
    pub(super) fn trap(&mut self, number: i32) -> Result<(), Stop> {
        match number {
            // The report is no place to stop in, so the recording ends where it begins.
            trap::FAULT_MESSAGE => {
                (0..REPORT_STEPS).try_for_each(|_| self.machine.step())?;
                Err(Box::new(Ending::StepLimit))
            }
            trap::PRINT_INT | trap::PRINT_CHAR | PRINT_STRING => {
                self.machine.step()?;
                Ok(self.machine.console.flush()?)
            }
            _ if !knows_trap(self.machine.version, number) => self.machine.step(),
            _ => match self.effect() {
                Some(index) => self.repeat(index),
                None => self.record(number),
            },
        }
    }

    fn effect(&self) -> Option<usize> {
        self.effects.binary_search_by_key(&self.steps(), |effect| effect.step).ok()
    }

    fn record(&mut self, number: i32) -> Result<(), Stop> {
        let (step, printed) = (self.steps(), self.queues().1.len());
        self.journal().changed_by_trap = Some(Vec::new());
        let result = self.machine.step().and(self.machine.console.flush().map_err(Stop::from));
        let changed = self.journal().changed_by_trap.take().unwrap_or_default();
        let writes = changed
            .into_iter()
            .map(|address| (address, self.machine.memory[address as usize]))
            .collect();
        let output = self.queues().1[printed..].into();
        self.effects.push(Effect { step, sp: self.register(Sp), writes, output });
        if self.prompted_at == Some(step) {
            let output = self.queues().1;
            output.drain(printed..output.len().min(printed + prompt(number).len()));
        }
        result
    }

    fn repeat(&mut self, index: usize) -> Result<(), Stop> {
        let (machine, effect) = (&mut self.machine, &self.effects[index]);
        machine.steps += 1;
        machine.current = machine.registers.advance(Pc, Opcode::Trap.size() as i32);
        machine.registers[Sp] = effect.sp;
        effect.writes.iter().try_for_each(|&(address, word)| machine.write(address, word))?;
        let output = effect.output.clone();
        self.queues().1.extend(output);
        Ok(())
    }
}
