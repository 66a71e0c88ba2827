//! The meaning of every form of Spiral's IRs. Values and primitives are those of `dynamic`.

mod expressions;
mod statements;
mod variables;

use super::any::{Expr, Program};
use crate::MAX_DEPTH;
use crate::dynamic::{self, Kind, Value, fault::expected_function};
use crate::fault;
use nanopass::{AnyName, Ending, Input, Outcome, Symbol, Syntax};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use variables::Variables;

/// Runs a program in any of Spiral's IRs.
pub fn interpret(program: &impl Syntax, input: &Input) -> Outcome {
    nanopass::run_widened(program, input, run)
}

pub(super) fn run(program: &Program, input: &Input) -> Outcome {
    let mut interpreter = Interpreter {
        heap: dynamic::Interpreter::new(input),
        closures: Vec::new(),
        modules: FxHashMap::default(),
        exports: Vec::new(),
        depth: 0,
    };
    let ending = interpreter.program(program).err().unwrap_or(Ending::Finished);
    Outcome { output: interpreter.heap.take_output(), ending }
}

struct Interpreter<'a> {
    /// Holds the objects and the streams, and counts the steps.
    heap: dynamic::Interpreter,
    /// A function is an object whose one field is an index into these.
    closures: Vec<Closure<'a>>,
    modules: FxHashMap<Symbol, FxHashMap<Symbol, Value>>,
    /// Those of the module that is running.
    exports: Vec<(Symbol, Value)>,
    depth: usize,
}

#[derive(Clone)]
struct Closure<'a> {
    parameters: &'a [AnyName],
    body: &'a Expr,
    variables: Variables,
}

type Arguments = SmallVec<[Value; 3]>;

/// What is left to do when an expression has been evaluated as far as its tail.
enum Tail {
    Value(Value),
    Call(Value, Arguments),
}

impl<'a> Interpreter<'a> {
    fn value(&mut self, expr: &'a Expr, variables: &Variables) -> Result<Value, Ending> {
        self.deeper(|this| this.tail(expr, variables).and_then(|tail| this.finish(tail)))
    }

    /// Evaluates `expr`, but for a call in tail position.
    fn tail(&mut self, expr: &'a Expr, variables: &Variables) -> Result<Tail, Ending> {
        self.step()?;
        self.deeper(|this| this.form(expr, variables))
    }

    fn deeper<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Ending>,
    ) -> Result<T, Ending> {
        if self.depth == MAX_DEPTH {
            return Err(fault::ending(fault::STACK_OVERFLOW));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn finish(&mut self, mut tail: Tail) -> Result<Value, Ending> {
        loop {
            let (function, arguments) = match tail {
                Tail::Value(value) => return Ok(value),
                Tail::Call(function, arguments) => (function, arguments),
            };
            let closure =
                self.closure(function).filter(|it| it.parameters.len() == arguments.len());
            let misfit = || Ending::Fault(expected_function(arguments.len()));
            let Closure { parameters, body, mut variables } = closure.ok_or_else(misfit)?.clone();
            for (&parameter, argument) in parameters.iter().zip(arguments) {
                variables.bind(parameter, argument);
            }
            tail = self.tail(body, &variables)?;
        }
    }

    /// A new function, whose closure is or will be at `index`.
    fn function(&mut self, index: usize) -> Result<Value, Ending> {
        self.heap.record(Kind::Function, vec![Value::Integer(index as i32)])
    }

    fn closure(&self, function: Value) -> Option<&Closure<'a>> {
        match (function.kind(), self.heap.fields(function)) {
            (Kind::Function, &[Value::Integer(index)]) => self.closures.get(index as usize),
            _ => None,
        }
    }

    fn step(&mut self) -> Result<(), Ending> {
        let left = self.heap.steps_left().checked_sub(1);
        self.heap.set_steps_left(left.ok_or_else(fault::step_limit)?);
        Ok(())
    }
}

fn read(variables: &Variables, name: AnyName) -> Result<Value, Ending> {
    variables.lookup(name).ok_or_else(|| match name {
        AnyName::Written(_) => rejected(),
        AnyName::Unique(name) => Ending::Stuck(format!("{name} has no value")),
    })
}

/// A mistake of the user's is for `bind-names` to explain, so the run just goes no further.
fn rejected() -> Ending {
    Ending::Exhausted("the program has an error".to_owned())
}
