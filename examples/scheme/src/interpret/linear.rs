//! The interpreter of `jumps` and `machine`. It is written for their union.

use super::{MAX_DEPTH, Result, World, bad_call, exhausted, stuck};
use crate::irs::any_linear::{Function, Program, Statement, StatementForm, Step, StepForm};
use nanopass::{Input, Name, Outcome};
use std::collections::HashMap;
use std::rc::Rc;

type Value<'a> = super::Value<'a, Closure<'a>>;

#[derive(Clone)]
struct Closure<'a> {
    code: &'a Function,
    free: Vec<Value<'a>>,
}

/// One call.
struct Frame<'a> {
    code: &'a [Statement],
    next: usize,
    variables: HashMap<Name, Value<'a>>,
    /// Where the caller wants the result.
    target: Option<Name>,
}

struct Machine<'a, 'world> {
    world: &'world mut World,
    program: &'a Program,
    /// The position of each label in its list.
    labels: HashMap<Name, usize>,
    registers: Vec<Value<'a>>,
    frame: Frame<'a>,
    callers: Vec<Frame<'a>>,
}

pub(crate) fn run(program: &Program, input: &Input) -> Outcome {
    let bodies = program.functions.iter().map(|function| &function.body).chain([&program.body]);
    let labels =
        bodies.flat_map(|body| body.iter().zip(0..)).filter_map(|(it, at)| match *it.form {
            StatementForm::Label { label } => Some((label, at)),
            _ => None,
        });
    let frame = Frame { code: &program.body, next: 0, variables: HashMap::new(), target: None };
    World::run(input, |world| {
        let (registers, callers) = Default::default();
        let mut machine =
            Machine { world, program, labels: labels.collect(), registers, frame, callers };
        loop {
            if let Some(result) = machine.step()? {
                return Ok(result);
            }
        }
    })
}

impl<'a> Machine<'a, '_> {
    /// Gives the program's result, if that was the last step.
    fn step(&mut self) -> Result<Option<Value<'a>>> {
        use StatementForm::*;
        self.world.step()?;
        let statement = self.frame.code.get(self.frame.next).ok_or_else(|| stuck("no return"))?;
        self.frame.next += 1;
        match &*statement.form {
            Label { .. } => {}
            Branch { test, then, .. } if self.atom(test)?.is_true() => self.jump(*then)?,
            JumpUnless { test, .. } if self.atom(test)?.is_true() => {}
            Jump { label } | JumpUnless { label, .. } | Branch { otherwise: label, .. } => {
                self.jump(*label)?
            }
            Return { value } => {
                let (result, target) = (self.atom(value)?, self.frame.target);
                let (Some(target), Some(caller)) = (target, self.callers.pop()) else {
                    return Ok(Some(result));
                };
                self.frame = caller;
                self.set(target, result);
            }
            Assign { target, value } => self.assign(*target, value)?,
            Move { source, target } => self.set(*target, self.atom(source)?),
            Arithmetic { operation, source, target } => {
                let operands = [self.read(*target)?, self.atom(source)?];
                let result = self.world.perform(*operation, &operands)?;
                self.set(*target, result);
            }
            SetArgument { source, register } => {
                self.registers.truncate(*register);
                self.registers.push(self.atom(source)?);
            }
            GetArgument { register, target } => {
                let argument =
                    self.registers.get(*register).ok_or_else(|| stuck("no such argument"))?;
                self.set(*target, argument.clone());
            }
            CallRuntime { operation, count, target } => {
                let operands = self.arguments(*count)?;
                let result = self.world.perform(*operation, &operands)?;
                self.set(*target, result);
            }
            CallClosure { count, target } => self.call(*target, self.arguments(*count)?)?,
            MakeClosure { label, count, target } => {
                self.set(*target, self.close(*label, self.arguments(*count)?)?)
            }
            Load { closure, index, target } => self.set(*target, self.captured(*closure, *index)?),
        }
        Ok(None)
    }

    fn assign(&mut self, target: Name, step: &'a Step) -> Result<()> {
        let value = match &*step.form {
            StepForm::Primitive { operation, operands } => {
                let operands = self.atoms(operands)?;
                self.world.perform(*operation, &operands)?
            }
            StepForm::Apply { function, arguments } => {
                return self.call(target, self.atoms([function].into_iter().chain(arguments))?);
            }
            StepForm::Closure { label, free } => self
                .close(*label, free.iter().map(|&name| self.read(name)).collect::<Result<_>>()?)?,
            StepForm::Free { closure, index } => self.captured(*closure, *index)?,
            _ => self.atom(step)?,
        };
        self.set(target, value);
        Ok(())
    }

    /// The first of the `arguments` is the closure.
    fn call(&mut self, target: Name, arguments: Vec<Value<'a>>) -> Result<()> {
        let Some(Value::Procedure(closure)) = arguments.first() else { return Err(bad_call()) };
        let Function { parameters, arity, body: code, .. } = closure.code;
        if arity.unwrap_or(parameters.len()) != arguments.len() {
            return Err(bad_call());
        }
        if self.callers.len() == MAX_DEPTH {
            return Err(exhausted("stack"));
        }
        let variables = parameters.iter().copied().zip(arguments).collect();
        let callee = Frame { code, next: 0, variables, target: Some(target) };
        self.callers.push(std::mem::replace(&mut self.frame, callee));
        Ok(())
    }

    fn atom(&self, atom: &'a Step) -> Result<Value<'a>> {
        use StepForm::*;
        Ok(match &*atom.form {
            Integer { value } => Value::Integer(*value),
            Real { value } => Value::Real(*value),
            Text { text } => Value::Text(text),
            Boolean { value } => Value::Boolean(*value),
            Quote { symbol } => Value::Symbol(symbol),
            Null => Value::Null,
            Void => Value::Void,
            Variable { name } => self.read(*name)?,
            Primitive { .. } | Apply { .. } | Closure { .. } | Free { .. } => {
                return Err(stuck("an operand is no atom"));
            }
        })
    }

    fn atoms(&self, atoms: impl IntoIterator<Item = &'a Step>) -> Result<Vec<Value<'a>>> {
        atoms.into_iter().map(|atom| self.atom(atom)).collect()
    }

    fn close(&self, label: Name, free: Vec<Value<'a>>) -> Result<Value<'a>> {
        let code = self.program.functions.iter().find(|function| function.label == label);
        Ok(Value::Procedure(Rc::new(Closure {
            code: code.ok_or_else(|| stuck("no such function"))?,
            free,
        })))
    }

    fn captured(&self, closure: Name, index: usize) -> Result<Value<'a>> {
        let Value::Procedure(closure) = self.read(closure)? else {
            return Err(stuck("no closure"));
        };
        closure.free.get(index).cloned().ok_or_else(|| stuck("no such free variable"))
    }

    fn arguments(&self, count: usize) -> Result<Vec<Value<'a>>> {
        Ok(self.registers.get(..count).ok_or_else(|| stuck("an argument is not set"))?.to_vec())
    }

    fn jump(&mut self, label: Name) -> Result<()> {
        self.frame.next = *self.labels.get(&label).ok_or_else(|| stuck("no such label"))?;
        Ok(())
    }

    fn read(&self, name: Name) -> Result<Value<'a>> {
        self.frame.variables.get(&name).cloned().ok_or_else(|| stuck(format!("{name} is not set")))
    }

    fn set(&mut self, name: Name, value: Value<'a>) {
        self.frame.variables.insert(name, value);
    }
}
