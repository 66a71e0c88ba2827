//! The meaning of every form from `checked` to `saturated`.
//!
//! Values are plain words, as in compiled code. A call therefore passes types along with its
//! arguments, for the overloaded operations to go by.

mod calls;
mod memory;
mod methods;

use super::any::*;
use super::{Field, Rules, Type, names};
use crate::middle::core::{self, Statics};
use crate::{FALSE, MAX_DEPTH, Machine, Operation, TRUE, fault};
use calls::Closure;
use memory::AddressTaken;
use nanopass::{Ending, Input, Name, Outcome, Symbol, Syntax};
use rustc_hash::FxHashMap;

/// Runs a program in any IR of this family that can be run.
pub fn interpret(program: &impl Syntax, input: &Input) -> Outcome {
    nanopass::run_widened(program, input, run)
}

pub(super) fn run(program: &Program, input: &Input) -> Outcome {
    let globals = program.globals.iter().map(|global| global.name).collect();
    let areas = program.areas.iter().map(|area| core::Area::new(area.name, area.size)).collect();
    Machine::run(&Statics { globals, areas, ..Statics::default() }, [], input, |machine| {
        let mut interpreter = Interpreter {
            machine,
            rules: program.dialect.rules(),
            functions: program.functions.iter().map(|function| (function.name, function)).collect(),
            areas: &program.areas,
            address_taken: AddressTaken::of(program),
            stack_used: 0,
            closures: Vec::new(),
            plain_closures: FxHashMap::default(),
            depth: 0,
        };
        interpreter.run(program)
    })
}

struct Interpreter<'a, 'machine, 'input> {
    machine: &'machine mut Machine<'input>,
    rules: &'static Rules,
    functions: FxHashMap<Symbol, &'a Function>,
    areas: &'a [Area],
    address_taken: AddressTaken,
    /// How many words of the side stack are taken.
    stack_used: u32,
    /// A closure is its position here, counted from one.
    closures: Vec<Closure<'a>>,
    /// Those that hold nothing, so that a function is equal to itself.
    plain_closures: FxHashMap<Symbol, i32>,
    depth: usize,
}

/// One call of a function.
#[derive(Default)]
struct Frame<'a> {
    variables: FxHashMap<Name, i32>,
    type_variables: &'a [u32],
    types: Vec<Type>,
    /// The class and address of each object that is still to be destructed.
    objects: Vec<(Symbol, i32)>,
    /// Where to build the result, if that is an object.
    result: Option<i32>,
}

impl Frame<'_> {
    fn word(&self, name: Name) -> Result<i32, Ending> {
        self.variables.get(&name).copied().ok_or_else(|| fault::ending(names::UNASSIGNED_FAULT))
    }

    fn actual(&self, type_: &Type) -> Type {
        type_.substitute(self.type_variables, &self.types)
    }
}

impl<'a> Interpreter<'a, '_, '_> {
    fn run(&mut self, program: &'a Program) -> Result<(), Ending> {
        for Global { name, value, .. } in &program.globals {
            let value = self.evaluate(value, &mut Frame::default())?;
            self.write_global(*name, value)?;
        }
        let main = names::MAIN.into();
        if self.rules.passes_unit {
            let result = self.invoke(main, vec![0])?;
            self.invoke(names::PRINT_RESULT.into(), vec![result])?;
        } else if self.functions.contains_key(&main) {
            self.invoke(main, Vec::new())?;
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
            Block { statements } => {
                return self.in_scope(frame, |this, frame| this.execute_all(statements, frame));
            }
            Declare { name, value } => {
                self.reserve(*name, frame)?;
                let value = self.evaluate(value, frame)?;
                self.write(*name, value, frame)?;
            }
            Reserve { name } => _ = frame.variables.remove(name),
            Slot { name, size } => _ = frame.variables.insert(*name, self.push(*size)?),
            Assign { target, value } => self.assign(target, value, frame)?,
            Discard { value, .. } | Evaluate { value } => {
                _ = self.in_scope(frame, |this, frame| this.evaluate(value, frame))?
            }
            If { test, then, .. } if self.holds(test, frame)? => return self.execute(then, frame),
            If { otherwise, .. } => return self.execute(otherwise, frame),
            While { test, body } => {
                while self.holds(test, frame)? {
                    if let Some(result) = self.execute(body, frame)? {
                        return Ok(Some(result));
                    }
                }
            }
            Return { value } if let Some(address) = frame.result => {
                return self.initialise(address, value, frame).map(Some);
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

    fn evaluate(&mut self, expr: &'a Expr, frame: &mut Frame) -> Result<i32, Ending> {
        self.deeper(|this| this.evaluate_form(expr, frame))
    }

    fn evaluate_form(&mut self, expr: &'a Expr, frame: &mut Frame) -> Result<i32, Ending> {
        use ExprForm::*;
        match &*expr.form {
            Word { value } => Ok(*value),
            Local { name } => self.read(*name, frame),
            ReadGlobal { name } => self.read_global(*name),
            LocalAddress { name } => frame.word(*name),
            GlobalAddress { name } => self.machine.address(names::cell(*name)),
            FieldAddress { record, field } => {
                Ok(self.record(record, *field, frame)?.wrapping_add_unsigned(field.index()))
            }
            AreaAddress { name } => self.machine.address(*name),
            AreaSize { name } => Ok(self.area_size(*name).cast_signed()),
            Load { pointer, offset } => {
                let address = self.evaluate(pointer, frame)?.wrapping_add_unsigned(*offset);
                self.machine.perform(Operation::Peek, &[address])
            }
            Object { .. } => {
                let address = self.make_room(expr, frame)?;
                self.initialise(address, expr, frame).map(|_| address)
            }
            New { value } => {
                let size =
                    if let Object { size, .. } = *value.form { size.cast_signed() } else { 1 };
                let address = self.invoke(names::ALLOCATE.into(), vec![size])?;
                self.initialise(address, value, frame).map(|_| address)
            }
            Construct { .. } => {
                Err(Ending::Stuck("a construction is not marked as an object".to_owned()))
            }
            Text { text } => self.list(text.chars().map(|each| each as i32).collect(), 0),
            Cons { heads, tail } => {
                let heads = self.evaluate_all(heads, frame)?;
                let tail = self.evaluate(tail, frame)?;
                self.list(heads, tail)
            }
            Tuple { first, second } => {
                self.with_arguments([first, second], frame, |this, halves, _| {
                    this.machine.perform(Operation::Allocate, &halves)
                })
            }
            Select { record, field } => {
                let record = self.record(record, *field, frame)?;
                self.machine.perform(Operation::Load(field.index()), &[record])
            }
            Primitive { operation, operands } => {
                let operands = self.evaluate_all(operands, frame)?;
                match (operation, &operands[..]) {
                    (Operation::Field(0), &[word]) if let Some(code) = self.code_of(word) => {
                        Ok(code)
                    }
                    _ => self.machine.perform(*operation, &operands),
                }
            }
            Overloaded { method, type_, operands } => {
                let operands = self.evaluate_all(operands, frame)?;
                self.perform_method(*method, &frame.actual(type_), &operands)
            }
            And { left, .. } if !self.holds(left, frame)? => Ok(FALSE),
            Or { left, .. } if self.holds(left, frame)? => Ok(TRUE),
            And { right, .. } | Or { right, .. } => self.evaluate(right, frame),
            Do { statements, value } => self.in_scope(frame, |this, frame| {
                this.execute_all(statements, frame)?;
                this.evaluate(value, frame)
            }),
            Reference { .. } | Instantiate { .. } | Bind { .. } => {
                let closure = self.closure(expr, frame)?;
                Ok(self.keep(closure))
            }
            Call { function, arguments } => self.call_expr(function, arguments, None, frame),
            Apply { closure, arguments } => {
                let closure = self.closure(closure, frame)?;
                let arguments = self.evaluate_all(arguments, frame)?;
                self.call(closure, &arguments, None)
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
            0 => Err(fault::ending(fault::BAD_ADDRESS)),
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
