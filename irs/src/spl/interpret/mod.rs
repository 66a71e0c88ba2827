//! The meaning of every form from `checked` to `saturated`.
//!
//! Values are plain words, as in compiled code. A call therefore passes types along with its
//! arguments, for the overloaded operations to go by.

mod calls;
mod methods;

use super::any::*;
use super::{Field, MAIN, Rules, Type};
use crate::middle::core::Statics;
use crate::{FALSE, Machine, Operation, TRUE, fault};
use calls::Closure;
use nanopass::{Ending, Input, Name, Outcome, Symbol, Syntax, embed};
use rustc_hash::FxHashMap;

/// How deep evaluation may nest, within the stack that `nanopass` provides.
const MAX_DEPTH: usize = 500_000;

/// Runs a program in any IR of this family that can be run.
pub fn interpret(program: &impl Syntax, input: &Input) -> Outcome {
    let program: Program = match embed(program) {
        Ok(program) => program,
        Err(error) => return Outcome { output: Vec::new(), ending: Ending::Stuck(error.message) },
    };
    let globals = program.globals.iter().map(|global| global.definition().0).collect();
    let functions = program.functions.iter().map(Function::definition);
    Machine::run(&Statics { globals, ..Statics::default() }, [], input, |machine| {
        let mut interpreter = Interpreter {
            machine,
            rules: program.dialect.rules(),
            functions: functions.map(|function| (function.name, function)).collect(),
            closures: Vec::new(),
            depth: 0,
        };
        interpreter.run(&program)
    })
}

struct Interpreter<'a, 'machine, 'input> {
    machine: &'machine mut Machine<'input>,
    rules: &'static Rules,
    functions: FxHashMap<Symbol, Definition<'a>>,
    /// A closure is its position here, counted from one.
    closures: Vec<Closure<'a>>,
    depth: usize,
}

/// One call of a function.
#[derive(Default)]
struct Frame<'a> {
    variables: FxHashMap<Name, i32>,
    type_variables: &'a [u32],
    types: Vec<Type>,
}

impl Frame<'_> {
    fn actual(&self, type_: &Type) -> Type {
        type_.substitute(self.type_variables, &self.types)
    }
}

impl<'a> Interpreter<'a, '_, '_> {
    fn run(&mut self, program: &'a Program) -> Result<(), Ending> {
        for (name, value) in program.globals.iter().map(Global::definition) {
            let value = self.evaluate(value, &mut Frame::default())?;
            self.machine.perform(Operation::WriteGlobal(name), &[value])?;
        }
        if self.functions.contains_key(&MAIN.into()) {
            self.invoke(MAIN.into(), Vec::new())?;
        }
        Ok(())
    }

    /// Gives the function's result, if the statement returns.
    fn execute(
        &mut self,
        statement: &'a Statement,
        frame: &mut Frame,
    ) -> Result<Option<i32>, Ending> {
        self.deeper(|this| this.execute_form(&statement.form, frame))
    }

    fn execute_form(
        &mut self,
        form: &'a StatementForm,
        frame: &mut Frame,
    ) -> Result<Option<i32>, Ending> {
        use StatementForm::*;
        match form {
            Block { statements } => return self.execute_all(statements, frame),
            Declare { name, value } => {
                let value = self.evaluate(value, frame)?;
                frame.variables.insert(*name, value);
            }
            Assign { target, value } => {
                let value = self.evaluate(value, frame)?;
                self.assign(target, value, frame)?;
            }
            Discard { value, .. } | Evaluate { value } => _ = self.evaluate(value, frame)?,
            If { test, then, .. } if self.holds(test, frame)? => return self.execute(then, frame),
            If { otherwise, .. } => return self.execute(otherwise, frame),
            While { test, body } => {
                while self.holds(test, frame)? {
                    if let Some(result) = self.execute(body, frame)? {
                        return Ok(Some(result));
                    }
                }
            }
            Return { value } => return self.evaluate(value, frame).map(Some),
        }
        Ok(None)
    }

    fn execute_all(
        &mut self,
        statements: &'a [Statement],
        frame: &mut Frame,
    ) -> Result<Option<i32>, Ending> {
        let mut results = statements.iter().map(|statement| self.execute(statement, frame));
        results.find_map(Result::transpose).transpose()
    }

    fn assign(&mut self, target: &'a Place, value: i32, frame: &mut Frame) -> Result<(), Ending> {
        match &*target.form {
            PlaceForm::LocalPlace { name } => _ = frame.variables.insert(*name, value),
            PlaceForm::GlobalPlace { name } => {
                self.machine.perform(Operation::WriteGlobal(*name), &[value])?;
            }
            PlaceForm::FieldPlace { record, field } => {
                let record = self.record(record, *field, frame)?;
                self.machine.perform(Operation::Store(field.index()), &[value, record])?;
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, expr: &'a Expr, frame: &mut Frame) -> Result<i32, Ending> {
        self.deeper(|this| this.evaluate_form(&expr.form, frame))
    }

    fn evaluate_form(&mut self, form: &'a ExprForm, frame: &mut Frame) -> Result<i32, Ending> {
        use ExprForm::*;
        match form {
            Word { value } => Ok(*value),
            Local { name } => {
                let value = frame.variables.get(name).copied();
                value.ok_or_else(|| Ending::Stuck(format!("{name} has no value")))
            }
            ReadGlobal { name } => self.machine.perform(Operation::ReadGlobal(*name), &[]),
            Text { text } => self.list(text.chars().map(|each| each as i32).collect(), 0),
            Cons { heads, tail } => {
                let heads = self.evaluate_all(heads, frame)?;
                let tail = self.evaluate(tail, frame)?;
                self.list(heads, tail)
            }
            Tuple { first, second } => {
                let halves = self.evaluate_all([first, second], frame)?;
                self.machine.perform(Operation::Allocate, &halves)
            }
            Select { record, field } => {
                let record = self.record(record, *field, frame)?;
                self.machine.perform(Operation::Load(field.index()), &[record])
            }
            Primitive { operation, operands } => {
                let operands = self.evaluate_all(operands, frame)?;
                self.machine.perform(*operation, &operands)
            }
            Overloaded { method, type_, operands } => {
                let operands = self.evaluate_all(operands, frame)?;
                self.perform_method(*method, &frame.actual(type_), &operands)
            }
            And { left, .. } if !self.holds(left, frame)? => Ok(FALSE),
            Or { left, .. } if self.holds(left, frame)? => Ok(TRUE),
            And { right, .. } | Or { right, .. } => self.evaluate(right, frame),
            Do { statements, value } => {
                self.execute_all(statements, frame)?;
                self.evaluate(value, frame)
            }
            Reference { .. } | Instantiate { .. } | Bind { .. } => {
                let closure = self.closure(form, frame)?;
                Ok(self.keep(closure))
            }
            Call { function: callee, arguments } | Apply { closure: callee, arguments } => {
                let closure = self.closure(&callee.form, frame)?;
                let arguments = self.evaluate_all(arguments, frame)?;
                self.call(closure, &arguments)
            }
            Invoke { function, arguments } => {
                let arguments = self.evaluate_all(arguments, frame)?;
                self.invoke(*function, arguments)
            }
        }
    }

    fn evaluate_all(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
        frame: &mut Frame,
    ) -> Result<Vec<i32>, Ending> {
        exprs.into_iter().map(|expr| self.evaluate(expr, frame)).collect()
    }

    fn holds(&mut self, test: &'a Expr, frame: &mut Frame) -> Result<bool, Ending> {
        Ok(self.evaluate(test, frame)? != FALSE)
    }

    fn list(&mut self, heads: Vec<i32>, tail: i32) -> Result<i32, Ending> {
        let prepend = |tail, head| self.machine.perform(Operation::Allocate, &[head, tail]);
        heads.into_iter().rev().try_fold(tail, prepend)
    }

    /// Evaluates a list or tuple that must have `field`.
    fn record(&mut self, record: &'a Expr, field: Field, frame: &mut Frame) -> Result<i32, Ending> {
        match self.evaluate(record, frame)? {
            0 if field.is_of_list() => Err(fault::ending(self.rules.empty_list_fault)),
            record => Ok(record),
        }
    }

    /// Takes one step, one level further in.
    fn deeper<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Ending>,
    ) -> Result<T, Ending> {
        self.machine.step()?;
        if self.depth == MAX_DEPTH {
            return Err(fault::ending(fault::STACK_OVERFLOW));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}
