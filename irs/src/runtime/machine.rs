use super::console::Console;
use super::host::{Host, Memory, compute};
use super::objects::CODE;
use super::system::System;
use super::{Layout, ORIGIN, fault};
use crate::middle::core::{ConstantForm, Statics};
use crate::{HostCall, Operation, Real};
use indexmap::IndexSet;
use nanopass::{Ending, Input, Outcome, Symbol};
use rustc_hash::FxBuildHasher;
use std::ops::Range;

/// Interpreters never collect garbage, so this bounds all that a run allocates.
const MEMORY_WORDS: usize = 1 << 27;

const FIRST_HEAP_WORDS: usize = 1 << 12;

/// The address of the first function. Code is not in memory, so any number below [`ORIGIN`] does.
const FIRST_FUNCTION: i32 = 4096;

/// Memory, input and output, and the meaning of every [`Operation`]. An interpreter adds only
/// variables and control flow.
///
/// Methods fail with the [`Ending`] of the run.
pub struct Machine<'a> {
    layout: Layout,
    functions: IndexSet<Symbol, FxBuildHasher>,
    memory: Words,
    host: Host,
    console: Console<'a>,
    steps_left: u64,
}

/// The words from [`ORIGIN`] up: the statics, then the heap.
struct Words(Vec<i32>);

impl<'a> Machine<'a> {
    /// Sets a machine up, lets `interpret` run a program on it, and gives what was observed.
    pub fn run(
        statics: &Statics,
        functions: impl IntoIterator<Item = Symbol>,
        input: &'a Input,
        interpret: impl FnOnce(&mut Machine<'a>) -> Result<(), Ending>,
    ) -> Outcome {
        let mut machine = Machine {
            layout: Layout::of(statics),
            functions: functions.into_iter().collect(),
            memory: Words(Vec::new()),
            host: Host::new(System::rehearsal(&input.arguments)),
            console: Console::new(&input.stdin),
            steps_left: input.max_steps,
        };
        let result = machine.initialise(statics).and_then(|()| interpret(&mut machine));
        Outcome { output: machine.console.output, ending: result.err().unwrap_or(Ending::Finished) }
    }

    /// Counts one step against the budget.
    pub fn step(&mut self) -> Result<(), Ending> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or_else(fault::step_limit)?;
        Ok(())
    }

    /// The address of a function, area or record.
    pub fn address(&self, name: Symbol) -> Result<i32, Ending> {
        let function =
            self.functions.get_index_of(&name).map(|index| FIRST_FUNCTION + index as i32);
        function
            .or_else(|| self.layout.address(name))
            .ok_or_else(|| stuck(format!("`{name}` is not defined")))
    }

    /// The addresses of all that has been allocated.
    pub(crate) fn heap(&self) -> Range<i32> {
        self.layout.end()..ORIGIN + self.memory.0.len() as i32
    }

    /// Which of the functions, by position, has this address.
    pub fn function_at(&self, address: i32) -> Result<usize, Ending> {
        let index = usize::try_from(address.wrapping_sub(FIRST_FUNCTION)).ok();
        let index = index.filter(|&index| index < self.functions.len());
        index.ok_or_else(|| stuck(format!("{address} is called, but is not a function")))
    }

    /// Carries out any operation but a call. One that has no result gives zero.
    pub fn perform(&mut self, operation: Operation, operands: &[i32]) -> Result<i32, Ending> {
        let bad_address = || fault::ending(fault::BAD_ADDRESS);
        let bad_input = || fault::ending(fault::BAD_INPUT);
        match (operation, operands) {
            (Operation::Binary(operator), &[left, right]) => {
                return operator
                    .apply(left, right)
                    .ok_or_else(|| fault::ending(fault::DIVISION_BY_ZERO));
            }
            (Operation::Unary(operator), &[operand]) => return Ok(operator.apply(operand)),
            (Operation::Offset, &[pointer, count]) => return Ok(pointer.wrapping_add(count)),
            (Operation::Allocate, fields) => return self.allocate(fields, 0),
            (Operation::AllocateBlock, &[header, length, count]) => {
                return self.allocate(&[header, length], count.cast_unsigned() as usize);
            }
            (Operation::Element | Operation::Bits, &[block, index]) => {
                return Ok(*self.field(block.wrapping_add(index), 2)?);
            }
            (Operation::SetElement, &[value, block, index]) => {
                *self.field(block.wrapping_add(index), 2)? = value
            }
            (Operation::Real(real), &[left, right]) => return self.real(real, [left, right]),
            (Operation::Real(real), &[operand]) => return self.real(real, [operand; 2]),
            (Operation::Host(call), _) if call.is_private() && operation.takes(operands.len()) => {
                let result = self.host.call(call, operands, &mut self.memory, &mut self.console);
                return result.map_err(|message| fault::ending(&message));
            }
            (Operation::Load(index) | Operation::Field(index), &[record]) => {
                return Ok(*self.field(record, index)?);
            }
            (Operation::Code(_), &[closure]) => return Ok(*self.field(closure, CODE)?),
            (Operation::Peek, &[address]) => {
                return Ok(*self.word(address).ok_or_else(bad_address)?);
            }
            (Operation::ReadGlobal(global), []) => {
                return Ok(*self.field(self.address(global)?, 0)?);
            }
            (Operation::Host(HostCall::ReadInt), []) => {
                return self.console.read_int().ok_or_else(bad_input);
            }
            (Operation::Host(HostCall::ReadChar), []) => {
                return self.console.read_char().ok_or_else(bad_input);
            }
            (Operation::Store(index), &[value, record]) => *self.field(record, index)? = value,
            (Operation::Poke, &[value, address]) => {
                *self.word(address).ok_or_else(bad_address)? = value
            }
            (Operation::WriteGlobal(global), &[value]) => {
                *self.field(self.address(global)?, 0)? = value
            }
            (Operation::Require(message), [0]) => return Err(fault::ending(message.as_str())),
            (Operation::Require(_), [_]) => {}
            (Operation::Host(HostCall::PrintInt), [value]) => {
                self.console.print(&value.to_string())
            }
            (Operation::Host(HostCall::PrintChar), &[code]) => self.console.print_char(code),
            (Operation::Intrinsic(_), _) => {
                return Err(stuck(format!("only a back end can do `{operation}`")));
            }
            _ => {
                return Err(stuck(format!(
                    "`{operation}` cannot take {} operands",
                    operands.len()
                )));
            }
        }
        Ok(0)
    }

    fn initialise(&mut self, statics: &Statics) -> Result<(), Ending> {
        let size = (self.layout.end() - ORIGIN) as usize;
        if size > MEMORY_WORDS {
            return Err(fault::ending(fault::OUT_OF_MEMORY));
        }
        // Otherwise the first allocation would copy all of &SPL's large areas.
        self.memory = Words(vec![0; size + FIRST_HEAP_WORDS]);
        self.memory.0.truncate(size);
        for record in &statics.records {
            for (index, field) in (0..).zip(&record.fields) {
                *self.field(self.address(record.name)?, index)? = match *field.form {
                    ConstantForm::Number { value } => value,
                    ConstantForm::AddressOf { name } => self.address(name)?,
                };
            }
        }
        Ok(())
    }

    /// Every record takes an even number of words.
    fn allocate(&mut self, fields: &[i32], elements: usize) -> Result<i32, Ending> {
        let Words(words) = &mut self.memory;
        let (used, size) = (words.len(), (fields.len() + elements).next_multiple_of(2));
        if used + size > MEMORY_WORDS {
            return Err(fault::ending(fault::OUT_OF_MEMORY));
        }
        words.extend_from_slice(fields);
        words.resize(used + size, 0);
        Ok(ORIGIN + used as i32)
    }

    fn real(&mut self, real: Real, operands: [i32; 2]) -> Result<i32, Ending> {
        let record = if real.gives_double() { self.allocate(&[0; 3], 0)? } else { 0 };
        let result = compute(real, operands, record, &mut self.memory);
        result.ok_or_else(|| stuck(format!("an operand of `{real}` is not a record")))
    }

    fn word(&mut self, address: i32) -> Option<&mut i32> {
        self.memory.0.get_mut(position(address))
    }

    fn field(&mut self, record: i32, index: u32) -> Result<&mut i32, Ending> {
        let field = self.word(record.wrapping_add_unsigned(index));
        field.ok_or_else(|| stuck(format!("{record} is used as a record, but is not one")))
    }
}

impl Memory for Words {
    fn read(&self, address: i32) -> Option<i32> {
        self.0.get(position(address)).copied()
    }

    fn write(&mut self, address: i32, word: i32) -> Option<()> {
        self.0.get_mut(position(address)).map(|old| *old = word)
    }
}

fn position(address: i32) -> usize {
    address.wrapping_sub(ORIGIN).cast_unsigned() as usize
}

fn stuck(message: String) -> Ending {
    Ending::Stuck(message)
}
