//! The meaning of every form from `core` to `blocks`, and of the other IRs that have few more.

use super::any::{Expr, ExprForm, Program};
use super::variables::Variables;
use crate::{ENTRY, FALSE, MAX_DEPTH, Machine, Operation, TRUE, fault};
use indexmap::IndexMap;
use nanopass::{Ending, Input, Name, Node, Outcome, Symbol, Syntax};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

/// Runs a program in any IR of this family, or in one that has no forms beyond theirs.
pub fn interpret(program: &impl Syntax, input: &Input) -> Outcome {
    nanopass::run_widened(program, input, run)
}

pub(crate) fn run(program: &Program, input: &Input) -> Outcome {
    let functions = all_functions(program);
    Machine::run(&program.statics, functions.keys().copied(), input, |machine| {
        let entry = machine.address(ENTRY.into())?;
        let functions = functions.values().cloned().collect();
        let mut interpreter = Interpreter {
            machine,
            functions,
            closures: Vec::new(),
            labels: FxHashMap::default(),
            variables: Variables::default(),
            depth: 0,
        };
        interpreter.call(entry, Arguments::new()).map(drop)
    })
}

type Arguments = SmallVec<[i32; 4]>;

/// A function, or a closure with its copies of the variables around it.
#[derive(Clone)]
struct Callable<'a> {
    parameters: &'a [Name],
    body: &'a Expr,
    captured: Rc<[(Name, i32)]>,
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
    variables: Variables,
    depth: usize,
}

fn all_functions<'a>(program: &'a Program) -> IndexMap<Symbol, Callable<'a>> {
    let mut functions = IndexMap::new();
    let mut add = |name: Symbol, parameters: &'a [Name], body: &'a Expr| {
        functions.insert(name, Callable { parameters, body, captured: Rc::default() });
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
            let mark = self.variables.enter_call();
            let parameters = callee.parameters.iter().copied().zip(arguments.iter().copied());
            for (name, value) in callee.captured.iter().copied().chain(parameters) {
                self.variables.declare(name, value);
            }
            let result = self.evaluate(callee.body);
            self.variables.leave(mark);
            (callee, arguments) = match result {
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

    fn evaluate(&mut self, expr: &'a Expr) -> Result<i32, Escape> {
        self.machine.step()?;
        if self.depth == MAX_DEPTH {
            return Err(fault::ending(fault::STACK_OVERFLOW).into());
        }
        self.depth += 1;
        let result = self.evaluate_form(&expr.form);
        self.depth -= 1;
        result
    }

    fn evaluate_form(&mut self, form: &'a ExprForm) -> Result<i32, Escape> {
        use ExprForm::*;
        Ok(match form {
            Word { value } => *value,
            Local { name } => self.variables.read(*name)?,
            Address { name } | Code { name, .. } => self.machine.address(*name)?,
            Copy { atom: value } | Do { value } | Join { body: value, .. } => {
                self.evaluate(value)?
            }
            Primitive { operation, operands } => {
                let operands = self.evaluate_all(operands)?;
                match (operation, &operands[..]) {
                    (Operation::Field(0), &[word]) if let Some(code) = self.code_of(word) => code,
                    _ => self.machine.perform(*operation, &operands)?,
                }
            }
            Call { function, arguments } => {
                let address = self.evaluate(function)?;
                let arguments = self.evaluate_all(arguments)?;
                self.call(address, arguments)?
            }
            TailCall { function, arguments } => {
                let address = self.evaluate(function)?;
                return Err(Escape::TailCall(address, self.evaluate_all(arguments)?));
            }
            Lambda { name, parameters, body } => {
                let mut used = body.free_variables();
                used.retain(|name| self.variables.read(*name).is_ok());
                self.close(*name, &used, parameters, body)?
            }
            Closure { name, captures, parameters, body } => {
                self.close(*name, captures, parameters, body)?
            }
            Apply { closure, arguments } => {
                let position = self.evaluate(closure)?.wrapping_sub(1) as usize;
                let arguments = self.evaluate_all(arguments)?;
                let not_closure = || Ending::Stuck("what is applied is not a closure".to_owned());
                self.enter(self.closures.get(position).ok_or_else(not_closure)?.clone(), arguments)?
            }
            Block { items } => {
                let mark = self.variables.enter_block();
                let result = self.sequence(items);
                self.variables.leave(mark);
                result?
            }
            After { items, value } => {
                let mark = self.variables.enter_block();
                let result = self.sequence(items).and_then(|_| self.evaluate(value));
                self.variables.leave(mark);
                result?
            }
            Checked { message, value } => match self.evaluate(value)? {
                0 => return Err(fault::ending(message).into()),
                value => value,
            },
            Body { statements: items } | Graph { blocks: items } => self.sequence(items)?,
            BasicBlock { statements, exit, .. } => {
                self.sequence(statements)?;
                self.evaluate(exit)?
            }
            Declare { name, value } | Assign { name, value } => {
                let value = self.evaluate(value)?;
                match form {
                    Assign { .. } => self.variables.assign(*name, value),
                    _ => self.variables.declare(*name, value),
                }
                0
            }
            AssignAll { variables, values } => {
                let values = self.evaluate_all(values)?;
                variables
                    .iter()
                    .zip(values)
                    .for_each(|(&name, it)| self.variables.assign(name, it));
                0
            }
            If { test, then, .. } if self.holds(test)? => self.evaluate(then)?,
            If { otherwise, .. } => self.evaluate(otherwise)?,
            And { left, .. } if !self.holds(left)? => FALSE,
            Or { left, .. } if self.holds(left)? => TRUE,
            And { right, .. } | Or { right, .. } => self.evaluate(right)?,
            While { test, body } => {
                while self.holds(test)? {
                    self.evaluate(body)?;
                }
                0
            }
            Loop { prelude, test, body } => loop {
                self.evaluate(prelude)?;
                if !self.holds(test)? {
                    break 0;
                }
                self.evaluate(body)?;
            },
            Return { value } => return Err(Escape::Return(self.evaluate(value)?)),
            Label { .. } => 0,
            Branch { test, then, .. } if self.holds(test)? => {
                return Err(Escape::Jump(*then));
            }
            Jump { label } | Branch { otherwise: label, .. } => return Err(Escape::Jump(*label)),
        })
    }

    fn holds(&mut self, test: &'a Expr) -> Result<bool, Escape> {
        Ok(self.evaluate(test)? != FALSE)
    }

    fn evaluate_all(&mut self, exprs: &'a [Expr]) -> Result<Arguments, Escape> {
        let mut values = Arguments::new();
        for expr in exprs {
            values.push(self.evaluate(expr)?);
        }
        Ok(values)
    }

    /// Evaluates `items` in order, and follows the jumps to labels among them.
    fn sequence(&mut self, items: &'a [Expr]) -> Result<i32, Escape> {
        let (mut position, mut last) = (0, 0);
        while let Some(item) = items.get(position) {
            (position, last) = match self.evaluate(item) {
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

    /// A number for the lambda behind `word`, if that is a closure and not yet a record.
    fn code_of(&self, word: i32) -> Option<i32> {
        let body = self.closures.get(word.wrapping_sub(1) as usize)?.body;
        self.closures.iter().position(|it| std::ptr::eq(it.body, body)).map(|at| at as i32 + 1)
    }

    fn close(
        &mut self,
        name: Name,
        captures: &[Name],
        parameters: &'a [Name],
        body: &'a Expr,
    ) -> Result<i32, Ending> {
        let closure = self.closures.len() as i32 + 1;
        let copies = captures.iter().map(|&it| Ok((it, self.variables.read(it)?)));
        let captured = copies.chain([Ok((name, closure))]).collect::<Result<_, Ending>>()?;
        self.closures.push(Callable { parameters, body, captured });
        Ok(closure)
    }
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
