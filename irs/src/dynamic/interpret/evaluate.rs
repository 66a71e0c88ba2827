//! Variables, control flow and calls.

use super::values::Object;
use super::{Code, Interpreter, Value};
use crate::dynamic::any::{Expr, ExprForm};
use crate::dynamic::{Kind, fault::expected_function};
use crate::{MAX_DEPTH, Scope, fault};
use nanopass::{Ending, Name, Symbol};
use smallvec::SmallVec;
use std::borrow::Cow;
use std::rc::Rc;

/// What the variables of the calls in progress may take.
const MOST_HELD_BYTES: usize = 320 << 20;

/// The stack that one more level must find free. What a level takes depends on how this was built.
const STACK_MARGIN: usize = 1 << 18;

pub(super) type Variables = Scope<Name, Value>;
type Arguments = SmallVec<[Value; 3]>;

/// What is left to do when an expression has been evaluated as far as its tail.
enum Tail {
    Value(Value),
    Call(Value, Arguments),
}

impl Interpreter {
    /// Calls `function`, which faults unless it is one and takes this many arguments.
    pub fn call(&mut self, function: Value, arguments: &[Value]) -> Result<Value, Ending> {
        self.finish(Tail::Call(function, arguments.into()))
    }

    pub(super) fn value(&mut self, expr: &Expr, variables: &Variables) -> Result<Value, Ending> {
        let is_short = stacker::remaining_stack().is_some_and(|bytes| bytes < STACK_MARGIN);
        let is_full = self.bytes_held > MOST_HELD_BYTES;
        if self.depth == MAX_DEPTH || is_short || is_full {
            return Err(fault::ending(fault::STACK_OVERFLOW));
        }
        let held = self.bytes_held;
        self.depth += 1;
        let value = self.tail(expr, variables).and_then(|tail| self.finish(tail));
        self.depth -= 1;
        self.bytes_held = held;
        value
    }

    fn finish(&mut self, mut tail: Tail) -> Result<Value, Ending> {
        let held = self.bytes_held;
        loop {
            self.bytes_held = held;
            let (function, mut arguments) = match tail {
                Tail::Value(value) => return Ok(value),
                Tail::Call(function, arguments) => (function, arguments),
            };
            let count = arguments.len();
            let misfit = || Ending::Fault(expected_function(count));
            let (code, mut variables) = match self.object(function) {
                Some(Object::Nested(code, variables)) => (code.clone(), variables.clone()),
                Some(Object::Closure(code, _)) => {
                    arguments.insert(0, function);
                    (code.clone(), Variables::default())
                }
                _ => return Err(misfit()),
            };
            if code.parameters.len() != arguments.len() {
                return Err(misfit());
            }
            for (&parameter, argument) in code.parameters.iter().zip(arguments) {
                variables.bind(parameter, argument);
            }
            self.bytes_held += variables.unshared_bytes();
            tail = self.tail(&code.body, &variables)?;
        }
    }

    fn tail(&mut self, mut expr: &Expr, variables: &Variables) -> Result<Tail, Ending> {
        use ExprForm::*;
        let mut variables = Cow::Borrowed(variables);
        let (function, arguments) = loop {
            self.steps_left = self.steps_left.checked_sub(1).ok_or_else(fault::step_limit)?;
            expr = match &*expr.form {
                If { test, then, .. } if self.value(test, &variables)? != Value::FALSE => then,
                If { otherwise, .. } => otherwise,
                Block { items } => match self.block(items, &mut variables)? {
                    Some(last) => last,
                    None => return Ok(Tail::Value(Value::FALSE)),
                },
                Call { function, arguments } => {
                    break (self.value(function, &variables)?, arguments);
                }
                Invoke { function, arguments } => break (self.read_global(*function)?, arguments),
                _ => return self.simple(expr, &variables).map(Tail::Value),
            };
        };
        let arguments = self.values(arguments, &variables)?;
        self.last_span = expr.span.or(self.last_span);
        Ok(Tail::Call(function, arguments))
    }

    /// Evaluates a form that has no tail.
    fn simple(&mut self, expr: &Expr, variables: &Variables) -> Result<Value, Ending> {
        match &*expr.form {
            ExprForm::Integer { value } => Ok(Value::Integer(*value)),
            ExprForm::Boolean { value } => Ok(Value::Boolean(*value)),
            ExprForm::Double { value } => Ok(Value::Double(value.0)),
            ExprForm::Text { bytes } => self.string(bytes.0.clone()),
            ExprForm::Quote { name } => self.symbol(*name),
            ExprForm::Local { name } => read(variables, *name),
            ExprForm::Global { name } => self.read_global(*name),
            ExprForm::SetGlobal { name, value } => {
                let value = self.value(value, variables)?;
                self.set_global(*name, value);
                Ok(Value::FALSE)
            }
            ExprForm::Lambda { body, .. } => self.close(body, variables.clone()),
            ExprForm::Captured { closure, index, .. } => {
                let captured = match self.object(read(variables, *closure)?) {
                    Some(Object::Closure(_, captures)) => captures.get(*index as usize).copied(),
                    _ => None,
                };
                captured.ok_or_else(|| Ending::Stuck(format!("{closure} has no capture {index}")))
            }
            ExprForm::Primitive { primitive, operands } => {
                let operands = self.values(operands, variables)?;
                self.last_span = expr.span.or(self.last_span);
                self.perform(*primitive, &operands)
            }
            ExprForm::Known { kinds, value } => match self.value(value, variables)? {
                value if value.is_among(*kinds) => Ok(value),
                value => Err(Ending::Stuck(format!("a {} was ruled out", value.kind()))),
            },
            _ => Err(Ending::Stuck("a definition stands outside a block".to_owned())),
        }
    }

    fn values(&mut self, exprs: &[Expr], variables: &Variables) -> Result<Arguments, Ending> {
        exprs.iter().map(|expr| self.value(expr, variables)).collect()
    }

    /// Evaluates `items` up to the one that gives the block's value, if there is one.
    fn block<'a>(
        &mut self,
        items: &'a [Expr],
        variables: &mut Cow<Variables>,
    ) -> Result<Option<&'a Expr>, Ending> {
        for (item, count) in items.iter().zip(1..) {
            match &*item.form {
                ExprForm::Declare { name, value } => {
                    let value = self.value(value, variables)?;
                    self.own(variables).bind(*name, value);
                }
                ExprForm::Group { functions } => {
                    let variables = self.own(variables);
                    self.bind_next_objects(functions.iter().map(|it| it.name), variables);
                    for function in functions {
                        self.close(&function.body, variables.clone())?;
                    }
                }
                ExprForm::Closures { closures } => {
                    let variables = self.own(variables);
                    self.bind_next_objects(closures.iter().map(|it| it.name), variables);
                    for closure in closures {
                        let captures = closure.captures.iter().map(|&name| read(variables, name));
                        let captures = captures.collect::<Result<_, _>>()?;
                        let object = Object::Closure(self.code(closure.code)?, captures);
                        self.allocate(Kind::Function, object)?;
                    }
                }
                _ if count == items.len() => return Ok(Some(item)),
                _ => _ = self.value(item, variables)?,
            }
        }
        Ok(None)
    }

    fn own<'a>(&mut self, variables: &'a mut Cow<Variables>) -> &'a mut Variables {
        if let Cow::Borrowed(shared) = variables {
            self.bytes_held += shared.unshared_bytes();
        }
        variables.to_mut()
    }

    /// Binds the functions that will be made next, so that they can refer to each other.
    fn bind_next_objects(&self, names: impl Iterator<Item = Name>, variables: &mut Variables) {
        for (name, index) in names.zip(self.objects.len() as u32..) {
            variables.bind(name, Value::Object(Kind::Function, index));
        }
    }

    pub(super) fn close(&mut self, body: &Expr, around: Variables) -> Result<Value, Ending> {
        let ExprForm::Shelved { index } = *body.form else {
            unreachable!("every body is shelved before anything runs")
        };
        self.reserve(around.unshared_bytes())?;
        self.allocate(Kind::Function, Object::Nested(self.shelf[index as usize].clone(), around))
    }

    fn code(&self, name: Symbol) -> Result<Rc<Code>, Ending> {
        match self.object(self.read_global(name)?) {
            Some(Object::Nested(code, _)) => Ok(code.clone()),
            _ => Err(Ending::Stuck(format!("`{name}` is not a function of the program"))),
        }
    }

    fn read_global(&self, name: Symbol) -> Result<Value, Ending> {
        self.global(name).ok_or_else(|| Ending::Stuck(format!("`{name}` has no value")))
    }
}

fn read(variables: &Variables, name: Name) -> Result<Value, Ending> {
    variables.lookup(&name).copied().ok_or_else(|| Ending::Stuck(format!("{name} has no value")))
}
