//! Values and primitives, which both interpreters share.

pub(crate) mod linear;
pub(crate) mod tree;

use crate::Primitive;
use nanopass::{Ending, Input, Outcome};
use std::cell::RefCell;
use std::fmt::{self, Write};
use std::rc::Rc;

type Result<T> = std::result::Result<T, Ending>;

/// How deep calls may nest, and how long the output may grow.
const MAX_DEPTH: usize = 400_000;
const MAX_OUTPUT: usize = 64 << 20;

/// Each interpreter has its own kind of `Procedure`.
#[derive(Clone)]
enum Value<'a, Procedure> {
    Integer(i64),
    Real(f64),
    Text(&'a str),
    Boolean(bool),
    Symbol(&'a str),
    Null,
    Void,
    Pair(Rc<[Self; 2]>),
    Box(Rc<RefCell<Self>>),
    Procedure(Rc<Procedure>),
}

impl<Procedure> Value<'_, Procedure> {
    fn is_true(&self) -> bool {
        !matches!(self, Value::Boolean(false))
    }

    fn as_real(&self) -> Option<f64> {
        match *self {
            Value::Integer(value) => Some(value as f64),
            Value::Real(value) => Some(value),
            _ => None,
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        use Value::*;
        match (self, other) {
            (Integer(one), Integer(other)) => one == other,
            (Real(one), Real(other)) => one.to_bits() == other.to_bits(),
            (Text(one), Text(other)) | (Symbol(one), Symbol(other)) => one == other,
            (Boolean(one), Boolean(other)) => one == other,
            (Null, Null) | (Void, Void) => true,
            (Pair(one), Pair(other)) => Rc::ptr_eq(one, other),
            (Box(one), Box(other)) => Rc::ptr_eq(one, other),
            (Procedure(one), Procedure(other)) => Rc::ptr_eq(one, other),
            _ => false,
        }
    }
}

impl<Procedure> fmt::Display for Value<'_, Procedure> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Integer(value) => write!(f, "{value}"),
            Value::Real(value) => write!(f, "{value:?}"),
            Value::Text(text) | Value::Symbol(text) => f.write_str(text),
            Value::Boolean(value) => f.write_str(if *value { "#t" } else { "#f" }),
            Value::Null => f.write_str("()"),
            Value::Void => f.write_str("#<void>"),
            Value::Box(_) => f.write_str("#<box>"),
            Value::Procedure(_) => f.write_str("#<procedure>"),
            Value::Pair(_) => {
                let (mut rest, mut before) = (self, "(");
                while let Value::Pair(pair) = rest {
                    write!(f, "{before}{}", pair[0])?;
                    (rest, before) = (&pair[1], " ");
                }
                if let Value::Null = rest { f.write_str(")") } else { write!(f, " . {rest})") }
            }
        }
    }
}

/// The output, and the steps that are left.
struct World {
    output: String,
    steps: u64,
}

impl Write for World {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.output.push_str(text);
        if self.output.len() > MAX_OUTPUT { Err(fmt::Error) } else { Ok(()) }
    }
}

impl World {
    /// Runs `work`, and prints its result unless that is void.
    fn run<'a, P: Clone>(
        input: &Input,
        work: impl FnOnce(&mut World) -> Result<Value<'a, P>>,
    ) -> Outcome {
        let mut world = World { output: String::new(), steps: input.max_steps };
        let result = work(&mut world).and_then(|value| match value {
            Value::Void => Ok(value),
            _ => world.perform(Primitive::Print, &[value]),
        });
        Outcome { output: world.output.into(), ending: result.err().unwrap_or(Ending::Finished) }
    }

    fn step(&mut self) -> Result<()> {
        self.steps = self.steps.checked_sub(1).ok_or_else(|| exhausted("steps"))?;
        Ok(())
    }

    fn perform<'a, P: Clone>(
        &mut self,
        operation: Primitive,
        operands: &[Value<'a, P>],
    ) -> Result<Value<'a, P>> {
        use Primitive::*;
        let refused = || Ending::Fault(format!("bad operands for {operation}"));
        let printed = |result: fmt::Result| result.map_err(|_| exhausted("output"));
        Ok(match (operation, operands) {
            (Cons, [first, rest]) => Value::Pair(Rc::new([first.clone(), rest.clone()])),
            (Car, [Value::Pair(pair)]) => pair[0].clone(),
            (Cdr, [Value::Pair(pair)]) => pair[1].clone(),
            (IsPair, [value]) => Value::Boolean(matches!(value, Value::Pair(_))),
            (IsNull, [value]) => Value::Boolean(matches!(value, Value::Null)),
            (IsSame, [one, other]) => Value::Boolean(one.is_same(other)),
            (Box, [value]) => Value::Box(Rc::new(value.clone().into())),
            (Unbox, [Value::Box(cell)]) => cell.borrow().clone(),
            (SetBox, [Value::Box(cell), value]) => {
                cell.replace(value.clone());
                Value::Void
            }
            (Display, [value]) => printed(write!(self, "{value}")).map(|()| Value::Void)?,
            (Newline, []) => printed(writeln!(self)).map(|()| Value::Void)?,
            (Print, [value]) => printed(writeln!(self, "{value}")).map(|()| value.clone())?,
            (_, [left, right]) => arithmetic(operation, left, right).ok_or_else(refused)?,
            _ => return Err(refused()),
        })
    }
}

/// Integers wrap round. With a real among the operands, both are taken as reals.
fn arithmetic<'a, P>(
    operation: Primitive,
    left: &Value<P>,
    right: &Value<P>,
) -> Option<Value<'a, P>> {
    use {Primitive::*, Value::Boolean, Value::Integer, Value::Real, std::cmp::Ordering};
    let (x, y) = (left.as_real()?, right.as_real()?);
    let integers = if let (&Integer(a), &Integer(b)) = (left, right) { Some((a, b)) } else { None };
    let order = integers.map_or(x.partial_cmp(&y), |(a, b)| Some(a.cmp(&b)));
    let holds = |test: fn(Ordering) -> bool| Boolean(order.is_some_and(test));
    Some(match (operation, integers) {
        (Add, Some((a, b))) => Integer(a.wrapping_add(b)),
        (Subtract, Some((a, b))) => Integer(a.wrapping_sub(b)),
        (Multiply, Some((a, b))) => Integer(a.wrapping_mul(b)),
        (Quotient, Some((a, b))) => Integer(a.checked_div(b)?),
        (Remainder, Some((a, b))) => Integer(a.checked_rem(b)?),
        (Add, None) => Real(x + y),
        (Subtract, None) => Real(x - y),
        (Multiply, None) => Real(x * y),
        (Equal, _) => holds(Ordering::is_eq),
        (Less, _) => holds(Ordering::is_lt),
        (Greater, _) => holds(Ordering::is_gt),
        (LessOrEqual, _) => holds(Ordering::is_le),
        (GreaterOrEqual, _) => holds(Ordering::is_ge),
        _ => return None,
    })
}

fn exhausted(resource: &str) -> Ending {
    Ending::Exhausted(format!("it has used up its {resource}"))
}

fn stuck(why: impl ToString) -> Ending {
    Ending::Stuck(why.to_string())
}

fn bad_call() -> Ending {
    Ending::Fault("bad call".into())
}
