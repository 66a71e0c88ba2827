//! The meaning of [`trees`], and so of [`variables`]. The program must have been verified.

use super::trees::{ExitForm, Expr, ExprForm, Function, Program, StatementForm};
use super::{Leaving, Variable, stuck, variables};
use crate::{ENTRY, MAX_DEPTH, Machine, Operation, fault};
use nanopass::{Ending, Input, Outcome};
use rustc_hash::FxHashMap;

pub(super) fn interpret_variables(program: &variables::Program, input: &Input) -> Outcome {
    interpret(&program.clone().into(), input)
}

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

type Locals = FxHashMap<Variable, i32>;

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
            match self.run(function, (0..).map(Variable).zip(operands).collect())? {
                Leaving::TailCall(next) => operands = next,
                Leaving::Return(result) => {
                    self.depth -= 1;
                    return Ok(result);
                }
            }
        }
    }

    fn run(&mut self, function: &Function, mut locals: Locals) -> Result<Leaving, Ending> {
        let mut block = &function.blocks[0];
        loop {
            for statement in &block.statements {
                match &*statement.form {
                    StatementForm::Assign { targets, values } => {
                        let words = self.words(values, &locals)?;
                        locals.extend(targets.iter().copied().zip(words));
                    }
                    StatementForm::Perform { effect } => _ = self.evaluate(effect, &locals)?,
                }
            }
            self.machine.step()?;
            let words = self.words(block.exit.values(), &locals)?;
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

    fn words(&mut self, values: &[Expr], locals: &Locals) -> Result<Vec<i32>, Ending> {
        let no_value = |value: &Expr| stuck(format!("`{value}` has no value"));
        values
            .iter()
            .map(|value| self.evaluate(value, locals)?.ok_or_else(|| no_value(value)))
            .collect()
    }

    fn evaluate(&mut self, expr: &Expr, locals: &Locals) -> Result<Option<i32>, Ending> {
        match &*expr.form {
            ExprForm::Word { value } => Ok(Some(*value)),
            ExprForm::Local { variable } => Ok(locals.get(variable).copied()),
            ExprForm::Address { name } => self.machine.address(*name).map(Some),
            ExprForm::Apply { operation, operands } => {
                let operands = self.words(operands, locals)?;
                self.machine.step()?;
                if *operation == Operation::Call {
                    return self.call(operands);
                }
                let result = self.machine.perform(*operation, &operands)?;
                Ok(operation.has_result().then_some(result))
            }
        }
    }
}
