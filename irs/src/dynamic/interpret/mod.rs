//! The meaning of the dynamic IRs. Values are Rust data here, so nothing is shared with the
//! representation and the run-time that this is to check.

mod evaluate;
mod primitives;
mod values;

pub use values::Value;

use super::any::{self, ExprForm, VisitMut, walk_expr_mut};
use super::system::{System, Transcript};
use super::{Expr, Function};
use evaluate::Variables;
use nanopass::{Ending, Input, Name, Outcome, Span, Symbol, Syntax, widen};
use rustc_hash::FxHashMap;
use std::io::Cursor;
use std::rc::Rc;
use values::Object;

/// Runs a program in any IR of this family, or in one that has no forms beyond theirs.
pub fn interpret(program: &impl Syntax, input: &Input) -> Outcome {
    nanopass::run_widened(program, input, run)
}

pub(super) fn run(program: &any::Program, input: &Input) -> Outcome {
    let (mut interpreter, any::Program { functions, body, .. }) =
        (Interpreter::new(input), program.clone());
    let defined = functions.into_iter().try_for_each(|function| interpreter.add(function));
    let result = defined.and_then(|()| interpreter.run(body));
    Outcome { output: interpreter.take_output(), ending: result.err().unwrap_or(Ending::Finished) }
}

/// A program that is being run piece by piece, as a macro expander needs.
///
/// It never collects garbage, and what it writes to files stays in memory. Methods fail with the
/// [`Ending`] of the run. Calls nest deep, so use it within [`nanopass::with_deep_stack`].
pub struct Interpreter {
    /// The functions of the program, and the globals that have been set.
    globals: FxHashMap<Symbol, Value>,
    symbols: FxHashMap<Symbol, Value>,
    objects: Vec<Object>,
    /// About how much memory the objects take.
    bytes_used: usize,
    /// And the variables of the calls in progress.
    bytes_held: usize,
    /// The code of every function, local or not.
    shelf: Vec<Rc<Code>>,
    system: System,
    transcript: Transcript,
    steps_left: u64,
    depth: usize,
    last_span: Span,
}

struct Code {
    parameters: Vec<Name>,
    body: any::Expr,
}

impl Interpreter {
    /// One without any definitions.
    pub fn new(input: &Input) -> Interpreter {
        Interpreter {
            globals: FxHashMap::default(),
            symbols: FxHashMap::default(),
            objects: Vec::new(),
            bytes_used: 0,
            bytes_held: 0,
            shelf: Vec::new(),
            system: System::rehearsal(&input.arguments),
            transcript: Transcript { input: Cursor::new(input.stdin.clone()), output: Vec::new() },
            steps_left: input.max_steps,
            depth: 0,
            last_span: Span::NONE,
        }
    }

    /// Adds a function, or replaces one. What it mentions has to exist only once that is reached.
    pub fn define(&mut self, function: &Function) -> Result<(), Ending> {
        self.add(widened(function)?)
    }

    /// The value of an expression that has no free variables. Globals need not be declared.
    pub fn evaluate(&mut self, expr: &Expr) -> Result<Value, Ending> {
        self.run(widened(expr)?)
    }

    /// A function of the program, or the value of a global that has been set.
    pub fn global(&self, name: Symbol) -> Option<Value> {
        self.globals.get(&name).copied()
    }

    /// Changes a global.
    pub fn set_global(&mut self, name: Symbol, value: Value) {
        self.globals.insert(name, value);
    }

    /// How many more steps may be taken. Each expression that is evaluated takes one.
    pub fn steps_left(&self) -> u64 {
        self.steps_left
    }

    /// Changes [`Self::steps_left`].
    pub fn set_steps_left(&mut self, steps: u64) {
        self.steps_left = steps;
    }

    /// What has been printed since this was last asked.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.transcript.output)
    }

    /// The source of the last call or primitive that had one. After a fault, that is its place.
    pub fn last_span(&self) -> Span {
        self.last_span
    }

    fn add(&mut self, mut function: any::Function) -> Result<(), Ending> {
        self.shelve(&function.parameters, &mut function.body);
        let value = self.close(&function.body, Variables::default())?;
        self.set_global(function.name, value);
        Ok(())
    }

    fn run(&mut self, mut body: any::Expr) -> Result<Value, Ending> {
        self.visit_expr(&mut body);
        self.value(&body, &Variables::default())
    }

    /// Moves a function's body to the shelf, so that its closures can share it.
    fn shelve(&mut self, parameters: &[Name], body: &mut any::Expr) {
        self.visit_expr(body);
        let body = std::mem::replace(body, any::Expr::shelved(self.shelf.len() as u32));
        self.shelf.push(Rc::new(Code { parameters: parameters.to_vec(), body }));
    }
}

impl VisitMut for Interpreter {
    fn visit_expr(&mut self, expr: &mut any::Expr) {
        match &mut *expr.form {
            ExprForm::Lambda { parameters, body } => self.shelve(parameters, body),
            ExprForm::Group { functions } => {
                functions.iter_mut().for_each(|each| self.shelve(&each.parameters, &mut each.body));
            }
            _ => walk_expr_mut(self, expr),
        }
    }
}

fn widened<Wider: Syntax>(tree: &impl Syntax) -> Result<Wider, Ending> {
    widen(tree).map_err(|error| Ending::Stuck(error.message))
}
