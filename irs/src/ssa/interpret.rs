//! The meaning of blocks, edges and calls. The program must have been verified.

use super::strays::Strays;
use super::{Function, Operand, Program, Terminator, Value};
use crate::{ENTRY, MAX_DEPTH, Machine, Operation, fault};
use nanopass::{Ending, Input, Outcome};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Words = SmallVec<[i32; 6]>;
type Values = FxHashMap<Value, i32>;

const MAX_SPARE: usize = 256;

pub(super) fn interpret(program: &Program, input: &Input) -> Outcome {
    Machine::run(&program.statics, program.functions.keys().copied(), input, |machine| {
        let entry = machine.address(ENTRY.into())?;
        let mut interpreter = Interpreter { program, machine, spare: Vec::new() };
        interpreter.call(Words::from_slice(&[entry]), 0).map(drop)
    })
}

struct Interpreter<'a, 'input> {
    program: &'a Program,
    machine: &'a mut Machine<'input>,
    /// The tables of calls that have ended, which saves growing new ones.
    spare: Vec<Values>,
}

enum Exit {
    Return(i32),
    TailCall(Words),
}

impl Interpreter<'_, '_> {
    /// The first of `operands` is the function.
    fn call(&mut self, mut operands: Words, depth: usize) -> Result<i32, Ending> {
        if depth == MAX_DEPTH {
            return Err(fault::ending(fault::STACK_OVERFLOW));
        }
        loop {
            let function = &self.program.functions[self.machine.function_at(operands.remove(0))?];
            let mut values = self.spare.pop().unwrap_or_default();
            let exit = self.run(function, operands, &mut values, depth)?;
            // Clearing takes time for all the room in a table, however little the next call needs.
            if values.capacity() <= MAX_SPARE {
                values.clear();
                self.spare.push(values);
            }
            match exit {
                Exit::Return(result) => return Ok(result),
                Exit::TailCall(next) => operands = next,
            }
        }
    }

    fn run(
        &mut self,
        function: &Function,
        mut arguments: Words,
        values: &mut Values,
        depth: usize,
    ) -> Result<Exit, Ending> {
        let (mut current, mut strays) = (function.entry, Strays::default());
        loop {
            let block = &function.blocks[current];
            if block.parameters.len() != arguments.len() {
                return Err(Ending::Stuck("a call has the wrong number of arguments".to_owned()));
            }
            values.extend(block.parameters.iter().copied().zip(arguments));
            for (value, instruction) in function.instructions_in(current) {
                self.machine.step()?;
                let operands = self.read(&instruction.operands, values)?;
                let result = match instruction.operation {
                    Operation::Call => self.call(operands, depth + 1)?,
                    operation => {
                        let result = self.machine.perform(operation, &operands)?;
                        strays.follow(
                            (value, instruction),
                            (&operands, result),
                            self.machine.heap(),
                        )?;
                        result
                    }
                };
                values.insert(value, result);
            }
            self.machine.step()?;
            let operands = self.read(block.terminator.own_operands(), values)?;
            let edge = match &block.terminator {
                Terminator::Jump(edge) => edge,
                Terminator::Branch(_, edges) => &edges[usize::from(operands[0] == 0)],
                Terminator::Return(_) => return Ok(Exit::Return(operands[0])),
                Terminator::TailCall(..) => return Ok(Exit::TailCall(operands)),
                Terminator::Unreachable => {
                    return Err(Ending::Stuck("`unreachable` is reached".to_owned()));
                }
            };
            (current, arguments) = (edge.target, self.read(&edge.arguments, values)?);
        }
    }

    fn read(&self, operands: &[Operand], values: &Values) -> Result<Words, Ending> {
        let undefined = || Ending::Stuck("a value is used before it is defined".to_owned());
        let mut words = Words::new();
        for operand in operands {
            words.push(match *operand {
                Operand::Value(value) => *values.get(&value).ok_or_else(undefined)?,
                Operand::Word(word) => word,
                Operand::Address(name) => self.machine.address(name)?,
            });
        }
        Ok(words)
    }
}
