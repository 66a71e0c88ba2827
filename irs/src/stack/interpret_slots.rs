//! The meaning of [`slots`](super::slots). The program must have been verified.
//!
//! Operands really are pushed on the frame, and whatever a machine would leave undefined holds
//! nothing here, so that a word which was lost or overwritten makes the run get stuck.

use super::slots::{ExitForm, Expr, ExprForm, Function, Program, Statement, StatementForm};
use super::{Leaving, Place, stuck};
use crate::{ENTRY, MAX_DEPTH, Machine, Operation, fault};
use nanopass::{Ending, Input, Outcome};

pub(super) fn interpret(program: &Program, input: &Input) -> Outcome {
    let names = program.functions.iter().map(|function| function.name);
    Machine::run(&program.statics, names, input, |machine| {
        let entry = machine.address(ENTRY.into())?;
        Interpreter { program, machine, depth: 0 }.call(vec![entry]).map(drop)
    })
}

struct Interpreter<'a, 'input> {
    program: &'a Program,
    machine: &'a mut Machine<'input>,
    depth: usize,
}

struct Frame {
    slots: Vec<Option<i32>>,
    mp: Option<i32>,
}

impl Interpreter<'_, '_> {
    fn call(&mut self, mut operands: Vec<i32>) -> Result<Option<i32>, Ending> {
        if self.depth == MAX_DEPTH {
            return Err(fault::ending(fault::STACK_OVERFLOW));
        }
        self.depth += 1;
        loop {
            let address = operands.pop().ok_or_else(|| stuck("a call has no function"))?;
            let function = &self.program.functions[self.machine.function_at(address)?];
            if operands.len() != function.arity as usize {
                return Err(stuck("a call has the wrong number of arguments"));
            }
            let return_address = None;
            let slots = operands.into_iter().map(Some).chain([return_address]).collect();
            match self.run(function, &mut Frame { slots, mp: None })? {
                Leaving::TailCall(next) => operands = next,
                Leaving::Return(result) => {
                    self.depth -= 1;
                    return Ok(result);
                }
            }
        }
    }

    fn run(&mut self, function: &Function, frame: &mut Frame) -> Result<Leaving, Ending> {
        let mut block = &function.blocks[0];
        loop {
            block.statements.iter().try_for_each(|statement| self.execute(statement, frame))?;
            self.machine.step()?;
            let words = self.words(block.exit.values(), frame)?;
            let next = match *block.exit.form {
                ExitForm::Jump { target } => target,
                ExitForm::Branch { otherwise, .. } if words[0] == 0 => otherwise,
                ExitForm::Branch { then, .. } => then,
                ExitForm::Return { .. } => return Ok(Leaving::Return(words.first().copied())),
                ExitForm::TailCall { .. } => return Ok(Leaving::TailCall(words)),
                ExitForm::Unreachable => return Err(stuck("`unreachable` is reached")),
            };
            block = &function.blocks[next.index()];
        }
    }

    fn execute(&mut self, statement: &Statement, frame: &mut Frame) -> Result<(), Ending> {
        match &*statement.form {
            StatementForm::Push { value } => _ = self.evaluate(value, frame)?,
            StatementForm::Perform { effect } => {
                if self.evaluate(effect, frame)? {
                    frame.slots.pop();
                }
            }
            StatementForm::Pop { place } => *frame.at(*place) = frame.slots.pop().flatten(),
            StatementForm::Resize { height } => frame.slots.resize(*height as usize, None),
        }
        Ok(())
    }

    /// Pushes the values, and pops them again.
    fn words(&mut self, values: &[Expr], frame: &mut Frame) -> Result<Vec<i32>, Ending> {
        values.iter().try_for_each(|value| self.evaluate(value, frame).map(drop))?;
        let words = frame.slots.drain(frame.slots.len() - values.len()..);
        words.collect::<Option<_>>().ok_or_else(|| stuck("an operand holds nothing"))
    }

    /// Leaves the result on top of the frame, and tells whether there is one.
    fn evaluate(&mut self, expr: &Expr, frame: &mut Frame) -> Result<bool, Ending> {
        let word = match &*expr.form {
            ExprForm::Take { .. } => return Ok(true),
            ExprForm::Word { value } => Some(*value),
            ExprForm::Local { place } => *frame.at(*place),
            ExprForm::Address { name } => Some(self.machine.address(*name)?),
            ExprForm::Apply { operation, operands } => {
                let operands = self.words(operands, frame)?;
                self.machine.step()?;
                let result = if *operation == Operation::Call {
                    frame.mp = None;
                    self.call(operands)?
                } else {
                    let result = self.machine.perform(*operation, &operands)?;
                    operation.has_result().then_some(result)
                };
                if result.is_none() {
                    return Ok(false);
                }
                result
            }
        };
        frame.slots.push(word);
        Ok(true)
    }
}

impl Frame {
    fn at(&mut self, place: Place) -> &mut Option<i32> {
        match place {
            Place::Slot(slot) => &mut self.slots[slot as usize],
            Place::Mp => &mut self.mp,
        }
    }
}
