//! The meaning of every form from `core` to `blocks`.

use super::any::{Expr, ExprForm, Program};
use crate::{ENTRY, FALSE, MAX_DEPTH, Machine, Scope, TRUE, fault};
use indexmap::IndexMap;
use nanopass::{Ending, Input, Name, Node, Outcome, Symbol, Syntax};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::Cell;
use std::rc::Rc;

/// Runs a program in any IR of this family, or in one that has no forms beyond theirs.
pub fn interpret(program: &impl Syntax, input: &Input) -> Outcome {
    nanopass::run_widened(program, input, run)
}

pub(super) fn run(program: &Program, input: &Input) -> Outcome {
    let functions = all_functions(program);
    Machine::run(&program.statics, functions.keys().copied(), input, |machine| {
        let entry = machine.address(ENTRY.into())?;
        let functions = functions.values().cloned().collect();
        let mut interpreter = Interpreter {
            machine,
            functions,
            closures: Vec::new(),
            labels: FxHashMap::default(),
            depth: 0,
        };
        interpreter.call(entry, Arguments::new()).map(drop)
    })
}

type Arguments = SmallVec<[i32; 4]>;
type Variables = Scope<Name, Rc<Cell<i32>>>;

/// A function, or a closure with the variables around it.
#[derive(Clone)]
struct Callable<'a> {
    parameters: &'a [Name],
    body: &'a Expr,
    variables: Variables,
}

/// Why an expression gives no value.
enum Escape {
    Return(i32),
    TailCall(i32, Arguments),
    Jump(Name),
    End(Ending),
}

impl From<Ending> for Escape {
    fn from(ending: Ending) -> Escape {
        Escape::End(ending)
    }
}

struct Interpreter<'a, 'machine, 'input> {
    machine: &'machine mut Machine<'input>,
    functions: Vec<Callable<'a>>,
    /// Until closures are records, one is its position here, counted from one.
    closures: Vec<Callable<'a>>,
    /// Where each label that has been jumped to stands in its list.
    labels: FxHashMap<Name, usize>,
    depth: usize,
}

fn all_functions<'a>(program: &'a Program) -> IndexMap<Symbol, Callable<'a>> {
    let mut functions = IndexMap::new();
    let mut add = |name: Symbol, parameters: &'a [Name], body: &'a Expr| {
        functions.insert(name, Callable { parameters, body, variables: Variables::default() });
    };
    for function in &program.functions {
        add(function.name, &function.parameters, &function.body);
        function.walk(|expr: &'a Expr| {
            if let ExprForm::Code { name, parameters, body } = &*expr.form {
                add(*name, parameters, body);
            }
        });
    }
    functions
}

impl<'a> Interpreter<'a, '_, '_> {
    fn call(&mut self, address: i32, arguments: Arguments) -> Result<i32, Ending> {
        self.enter(self.function_at(address)?, arguments)
    }

    fn function_at(&self, address: i32) -> Result<Callable<'a>, Ending> {
        Ok(self.functions[self.machine.function_at(address)?].clone())
    }

    fn enter(&mut self, mut callee: Callable<'a>, mut arguments: Arguments) -> Result<i32, Ending> {
        loop {
            if callee.parameters.len() != arguments.len() {
                return Err(Ending::Stuck("a call has the wrong number of arguments".to_owned()));
            }
            for (&parameter, &argument) in callee.parameters.iter().zip(&arguments) {
                callee.variables.bind(parameter, Rc::new(argument.into()));
            }
            (callee, arguments) = match self.evaluate(callee.body, &mut callee.variables) {
                Ok(value) | Err(Escape::Return(value)) => return Ok(value),
                Err(Escape::TailCall(address, arguments)) => {
                    (self.function_at(address)?, arguments)
                }
                Err(Escape::Jump(label)) => {
                    return Err(Ending::Stuck(format!("there is no label {label}")));
                }
                Err(Escape::End(ending)) => return Err(ending),
            };
        }
    }

    fn evaluate(&mut self, expr: &'a Expr, variables: &mut Variables) -> Result<i32, Escape> {
        self.machine.step()?;
        if self.depth == MAX_DEPTH {
            return Err(fault::ending(fault::STACK_OVERFLOW).into());
        }
        self.depth += 1;
        let result = self.evaluate_form(&expr.form, variables);
        self.depth -= 1;
        result
    }

    fn evaluate_form(
        &mut self,
        form: &'a ExprForm,
        variables: &mut Variables,
    ) -> Result<i32, Escape> {
        use ExprForm::*;
        Ok(match form {
            Word { value } => *value,
            Local { name } => read(variables, *name)?,
            Address { name } | Code { name, .. } => self.machine.address(*name)?,
            Copy { atom: value } | Do { value } => self.evaluate(value, variables)?,
            Primitive { operation, operands } => {
                let operands = self.evaluate_all(operands, variables)?;
                self.machine.perform(*operation, &operands)?
            }
            Call { function, arguments } => {
                let address = self.evaluate(function, variables)?;
                let arguments = self.evaluate_all(arguments, variables)?;
                self.call(address, arguments)?
            }
            TailCall { function, arguments } => {
                let address = self.evaluate(function, variables)?;
                return Err(Escape::TailCall(address, self.evaluate_all(arguments, variables)?));
            }
            Lambda { name, parameters, body } => {
                let mut used = body.free_variables();
                used.retain(|name| variables.lookup(name).is_some());
                self.close(*name, &used, parameters, body, variables)?
            }
            Closure { name, captures, parameters, body } => {
                self.close(*name, captures, parameters, body, variables)?
            }
            Apply { closure, arguments } => {
                let position = self.evaluate(closure, variables)?.wrapping_sub(1) as usize;
                let arguments = self.evaluate_all(arguments, variables)?;
                let not_closure = || Ending::Stuck("what is applied is not a closure".to_owned());
                self.enter(self.closures.get(position).ok_or_else(not_closure)?.clone(), arguments)?
            }
            Block { items } => self.sequence(items, &mut variables.clone())?,
            Body { statements: items } | Graph { blocks: items } => {
                self.sequence(items, variables)?
            }
            BasicBlock { statements, exit, .. } => {
                self.sequence(statements, variables)?;
                self.evaluate(exit, variables)?
            }
            Declare { name, value } | Assign { name, value } => {
                let value = self.evaluate(value, variables)?;
                match (form, variables.lookup(name)) {
                    (Assign { .. }, Some(variable)) => variable.set(value),
                    _ => variables.bind(*name, Rc::new(value.into())),
                }
                0
            }
            If { test, then, .. } if self.holds(test, variables)? => {
                self.evaluate(then, variables)?
            }
            If { otherwise, .. } => self.evaluate(otherwise, variables)?,
            And { left, .. } if !self.holds(left, variables)? => FALSE,
            Or { left, .. } if self.holds(left, variables)? => TRUE,
            And { right, .. } | Or { right, .. } => self.evaluate(right, variables)?,
            While { test, body } => {
                while self.holds(test, variables)? {
                    self.evaluate(body, variables)?;
                }
                0
            }
            Loop { prelude, test, body } => loop {
                self.evaluate(prelude, variables)?;
                if !self.holds(test, variables)? {
                    break 0;
                }
                self.evaluate(body, variables)?;
            },
            Return { value } => return Err(Escape::Return(self.evaluate(value, variables)?)),
            Label { .. } => 0,
            Branch { test, then, .. } if self.holds(test, variables)? => {
                return Err(Escape::Jump(*then));
            }
            Jump { label } | Branch { otherwise: label, .. } => return Err(Escape::Jump(*label)),
        })
    }

    fn holds(&mut self, test: &'a Expr, variables: &mut Variables) -> Result<bool, Escape> {
        Ok(self.evaluate(test, variables)? != FALSE)
    }

    fn evaluate_all(
        &mut self,
        exprs: &'a [Expr],
        variables: &mut Variables,
    ) -> Result<Arguments, Escape> {
        exprs.iter().map(|expr| self.evaluate(expr, variables)).collect()
    }

    /// Evaluates `items` in order, and follows the jumps to labels among them.
    fn sequence(&mut self, items: &'a [Expr], variables: &mut Variables) -> Result<i32, Escape> {
        let (mut position, mut last) = (0, 0);
        while let Some(item) = items.get(position) {
            (position, last) = match self.evaluate(item, variables) {
                Err(Escape::Jump(label)) => {
                    (self.find(label, items).ok_or(Escape::Jump(label))?, 0)
                }
                result => (position + 1, result?),
            };
        }
        Ok(last)
    }

    fn find(&mut self, label: Name, items: &[Expr]) -> Option<usize> {
        let is_there =
            |&position: &usize| items.get(position).and_then(Expr::own_label) == Some(label);
        if !self.labels.get(&label).is_some_and(is_there) {
            let labelled =
                items.iter().zip(0..).filter_map(|(item, at)| Some((item.own_label()?, at)));
            self.labels.extend(labelled);
        }
        self.labels.get(&label).copied().filter(is_there)
    }

    fn close(
        &mut self,
        name: Name,
        captures: &[Name],
        parameters: &'a [Name],
        body: &'a Expr,
        around: &Variables,
    ) -> Result<i32, Ending> {
        let closure = self.closures.len() as i32 + 1;
        let mut variables = Variables::default();
        for &capture in captures {
            variables.bind(capture, Rc::new(read(around, capture)?.into()));
        }
        variables.bind(name, Rc::new(closure.into()));
        self.closures.push(Callable { parameters, body, variables });
        Ok(closure)
    }
}

fn read(variables: &Variables, name: Name) -> Result<i32, Ending> {
    let value = variables.lookup(&name).map(|variable| variable.get());
    value.ok_or_else(|| Ending::Stuck(format!("{name} has no value")))
}

impl Expr {
    /// The label that a jump to this item of a body or graph would name.
    pub(super) fn own_label(&self) -> Option<Name> {
        match *self.form {
            ExprForm::Label { label } | ExprForm::BasicBlock { label, .. } => Some(label),
            _ => None,
        }
    }
}
