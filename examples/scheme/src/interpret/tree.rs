//! The interpreter of the nine IRs whose expressions nest. It is written for their union.

use super::{MAX_DEPTH, Result, World, bad_call, exhausted, stuck};
use crate::irs::any_tree::{Expr, ExprForm, Function, Program};
use nanopass::{AnyName, Input, Outcome};
use std::cell::RefCell;
use std::rc::Rc;

type Value<'a> = super::Value<'a, Procedure<'a>>;

#[derive(Clone)]
enum Procedure<'a> {
    Lambda(&'a [AnyName], &'a Expr, Scope<'a>),
    Closure(&'a Function, Vec<Value<'a>>),
}

/// The variables, innermost first.
#[derive(Clone, Default)]
struct Scope<'a>(Option<Rc<(AnyName, RefCell<Value<'a>>, Scope<'a>)>>);

impl<'a> Scope<'a> {
    fn with(self, (name, value): (AnyName, Value<'a>)) -> Scope<'a> {
        Scope(Some(Rc::new((name, value.into(), self))))
    }

    fn cell(&self, name: AnyName) -> Result<&RefCell<Value<'a>>> {
        let mut bindings =
            std::iter::successors(self.0.as_deref(), |(.., outer)| outer.0.as_deref());
        let found = bindings.find(|(bound, ..)| *bound == name);
        found.map(|(_, cell, _)| cell).ok_or_else(|| stuck(format!("{name} is not bound")))
    }

    fn read(&self, name: AnyName) -> Result<Value<'a>> {
        Ok(self.cell(name)?.borrow().clone())
    }
}

pub(crate) fn run(program: &Program, input: &Input) -> Outcome {
    World::run(input, |world| {
        let mut interpreter = Interpreter { world, functions: &program.functions, depth: 0 };
        interpreter.value(&program.body, &Scope::default())
    })
}

struct Interpreter<'a, 'world> {
    world: &'world mut World,
    functions: &'a [Function],
    depth: usize,
}

impl<'a> Interpreter<'a, '_> {
    fn value(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Result<Value<'a>> {
        if self.depth == MAX_DEPTH {
            return Err(exhausted("stack"));
        }
        self.depth += 1;
        let value = self.evaluate(expr, scope.clone());
        self.depth -= 1;
        value
    }

    fn values(&mut self, exprs: &'a [Expr], scope: &Scope<'a>) -> Result<Vec<Value<'a>>> {
        exprs.iter().map(|expr| self.value(expr, scope)).collect()
    }

    /// A form in tail position is the next turn of the loop, so it takes no stack.
    fn evaluate(&mut self, mut expr: &'a Expr, mut scope: Scope<'a>) -> Result<Value<'a>> {
        use ExprForm::*;
        loop {
            self.world.step()?;
            expr = match &*expr.form {
                Integer { value } => return Ok(Value::Integer(*value)),
                Real { value } => return Ok(Value::Real(*value)),
                Text { text } => return Ok(Value::Text(text)),
                Boolean { value } => return Ok(Value::Boolean(*value)),
                Quote { symbol } => return Ok(Value::Symbol(symbol)),
                Null => return Ok(Value::Null),
                Void => return Ok(Value::Void),
                Variable { name } => return scope.read(*name),
                Holds { value } | Discard { value } => value,
                Primitive { operation, operands } => {
                    let operands = self.values(operands, &scope)?;
                    return self.world.perform(*operation, &operands);
                }
                If { test, then, .. } if self.value(test, &scope)?.is_true() => then,
                If { otherwise, .. } => otherwise,
                And { operands } | Or { operands } => {
                    let neutral = matches!(*expr.form, And { .. });
                    let Some((last, others)) = operands.split_last() else {
                        return Ok(Value::Boolean(neutral));
                    };
                    for operand in others {
                        let value = self.value(operand, &scope)?;
                        if value.is_true() != neutral {
                            return Ok(value);
                        }
                    }
                    last
                }
                Not { operand } => {
                    return Ok(Value::Boolean(!self.value(operand, &scope)?.is_true()));
                }
                Begin { effect, value } => self.value(effect, &scope).map(|_| value)?,
                Let { name, value, body } => {
                    let value = self.value(value, &scope)?;
                    scope = scope.with((*name, value));
                    body
                }
                Letrec { bindings, body } => {
                    scope = bindings
                        .iter()
                        .map(|&(name, _)| (name, Value::Void))
                        .fold(scope, Scope::with);
                    for (name, value) in bindings {
                        scope.cell(*name)?.replace(self.value(value, &scope)?);
                    }
                    body
                }
                Set { name, value } => {
                    scope.cell(*name)?.replace(self.value(value, &scope)?);
                    return Ok(Value::Void);
                }
                Lambda { parameters, body, .. } => {
                    return Ok(Value::Procedure(Rc::new(Procedure::Lambda(
                        parameters, body, scope,
                    ))));
                }
                Closure { label, free } => {
                    let code = self.functions.iter().find(|function| function.label == *label);
                    let code = code.ok_or_else(|| stuck("no such function"))?;
                    let free = free.iter().map(|&name| scope.read(AnyName::Unique(name)));
                    return Ok(Value::Procedure(Rc::new(Procedure::Closure(
                        code,
                        free.collect::<Result<_>>()?,
                    ))));
                }
                Free { closure, index } => {
                    return captured(scope.read(AnyName::Unique(*closure))?, *index);
                }
                Apply { function, arguments } => {
                    let function = self.value(function, &scope)?;
                    let (body, inner) = enter(function, self.values(arguments, &scope)?)?;
                    scope = inner;
                    body
                }
            };
        }
    }
}

/// The body of `function`, and the scope to evaluate it in.
fn enter<'a>(function: Value<'a>, mut arguments: Vec<Value<'a>>) -> Result<(&'a Expr, Scope<'a>)> {
    let Value::Procedure(procedure) = &function else { return Err(bad_call()) };
    let (parameters, body, scope): (Vec<_>, _, _) = match &**procedure {
        Procedure::Lambda(parameters, body, scope) => (parameters.to_vec(), *body, scope.clone()),
        Procedure::Closure(code, _) => {
            arguments.insert(0, function.clone());
            (
                code.parameters.iter().copied().map(AnyName::Unique).collect(),
                &code.body,
                Scope::default(),
            )
        }
    };
    if parameters.len() != arguments.len() {
        return Err(bad_call());
    }
    Ok((body, parameters.into_iter().zip(arguments).fold(scope, Scope::with)))
}

fn captured(closure: Value, index: usize) -> Result<Value> {
    let Value::Procedure(procedure) = closure else { return Err(stuck("no closure")) };
    let Procedure::Closure(_, free) = &*procedure else { return Err(stuck("no closure")) };
    free.get(index).cloned().ok_or_else(|| stuck("no such free variable"))
}
