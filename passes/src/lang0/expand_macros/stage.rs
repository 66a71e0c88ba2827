//! Compile time: an interpreter with its own copy of every definition that expansion has passed.

use super::batches::BatchCompiler;
use crate::lang0::resolve_scopes::INVALID_CODE;
use nanopass::{Ending, Input, Name, Observer, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::Author;
use splc_irs::dynamic::{self, Builtin, Expr, ExprForm, Function, Interpreter, Value, VisitMut};
use splc_irs::lang0::expanded::{self, Identifier, Statement};
use splc_irs::lang0::{is_builtin, source_name};
use std::collections::VecDeque;
use std::io::{self, Write};

/// How the message ends when a value needs itself. A value whose definition faulted looks the same.
const CIRCULAR: &str = "is needed while its own definition runs";

pub(super) struct Stage {
    pub interpreter: Interpreter,
    /// Definitions wait here until a macro runs, so that none is compiled for nothing.
    pub unloaded: Vec<Statement>,
    /// The places that trees come from.
    pub origins: Vec<Span>,
    /// The names given to the results of `gensym`, by their number in the interpreter.
    pub generated: FxHashMap<u32, Symbol>,
    compiler: BatchCompiler,
    functions: FxHashSet<Symbol>,
    macros: usize,
    faults: usize,
}

impl Stage {
    /// `observer` watches the definitions being compiled.
    pub(super) fn new(observer: Box<dyn Observer>) -> Stage {
        Stage {
            interpreter: Interpreter::new(&Input::with_budget(0)),
            unloaded: Vec::new(),
            origins: Vec::new(),
            generated: FxHashMap::default(),
            compiler: BatchCompiler::new(observer),
            functions: FxHashSet::default(),
            macros: 0,
            faults: 0,
        }
    }

    pub(super) fn add_definition(&mut self, name: &Identifier, value: &mut expanded::Expr) {
        self.unloaded.push(Statement::define(name.clone(), without_lifts(value)));
    }

    /// Gives the name of the function that runs the macro.
    pub(super) fn add_macro(
        &mut self,
        parameters: &[Identifier],
        body: &mut expanded::Expr,
    ) -> Symbol {
        self.macros += 1;
        let name = format!("macro {}", self.macros).into();
        let lambda = expanded::Expr::lambda(parameters.to_vec(), without_lifts(body));
        self.unloaded.push(Statement::define(Identifier::word(name), lambda));
        name
    }

    /// Calls the function of a macro. What that prints goes to standard error.
    pub(super) fn run(&mut self, function: Symbol, arguments: &[Value]) -> Result<Value, Ending> {
        if !self.unloaded.is_empty() {
            self.load()?;
        }
        let function = self.interpreter.global(function).unwrap_or(Value::FALSE);
        let result = self.interpreter.call(function, arguments);
        _ = io::stderr().write_all(&self.interpreter.take_output());
        self.faults += usize::from(result.is_err());
        result
    }

    /// Whether the last fault, which had this `message`, may be an effect of an earlier error.
    pub(super) fn follows_from_an_error(&self, message: &str) -> bool {
        message == INVALID_CODE || self.faults > 1 && message.ends_with(CIRCULAR)
    }

    fn load(&mut self) -> Result<(), Ending> {
        let batch = std::mem::take(&mut self.unloaded);
        let dynamic::Program { functions, body, .. } = self.compiler.compile(batch)?;
        self.functions.extend(functions.iter().map(|function| function.name));
        for mut function in functions {
            self.define_reader(function.name, Expr::global(function.name))?;
            Linker { stage: self, in_builtin: is_builtin(function.name), failure: None }
                .link(&mut function.body)?;
            self.interpreter.define(&function)?;
        }
        let ExprForm::Block { items } = *body.form else { return Ok(()) };
        for item in items {
            if let ExprForm::SetGlobal { name, mut value } = *item.form
                && !self.compiler.is_imported(name)
            {
                Linker { stage: self, in_builtin: false, failure: None }.link(&mut value)?;
                self.define_reader(name, lazily(name, value))?;
            }
        }
        Ok(())
    }

    fn define_reader(&mut self, global: Symbol, body: Expr) -> Result<(), Ending> {
        self.interpreter.define(&Function::new(reader(global), Author::Library, Vec::new(), body))
    }
}

/// The function that gives the value of `global`. It is replaced as more becomes known.
fn reader(global: Symbol) -> Symbol {
    format!("read {global}").into()
}

/// The body of a reader that evaluates `value` once.
fn lazily(global: Symbol, value: Expr) -> Expr {
    let result = Name::fresh(global);
    let replace = |body| Expr::set_global(reader(global), Expr::lambda(Vec::new(), body));
    Expr::block(vec![
        replace(fail(format!("`{}` {CIRCULAR}", source_name(global)))),
        Expr::declare(result, value),
        replace(Expr::local(result)),
        Expr::local(result),
    ])
}

fn fail(message: String) -> Expr {
    Expr::primitive(Builtin::Fail.into(), vec![Expr::text(message.as_str().into())])
}

/// Makes code fit for compile time.
struct Linker<'a> {
    stage: &'a mut Stage,
    in_builtin: bool,
    failure: Option<Ending>,
}

impl Linker<'_> {
    fn link(mut self, code: &mut Expr) -> Result<(), Ending> {
        self.visit_expr(code);
        self.failure.map_or(Ok(()), Err)
    }
}

impl VisitMut for Linker<'_> {
    fn visit_expr(&mut self, expr: &mut Expr) {
        // A fault is then placed at the user's call of the builtin.
        if self.in_builtin {
            expr.span = Span::NONE;
        }
        match *expr.form {
            ExprForm::Global { name } if !self.stage.functions.contains(&name) => {
                if self.stage.interpreter.global(reader(name)).is_none() {
                    let fault = fail(format!("`{}` is not defined yet", source_name(name)));
                    self.failure =
                        self.failure.take().or(self.stage.define_reader(name, fault).err());
                }
                *expr = Expr::call(Expr::global(reader(name)), Vec::new()).at(expr.span);
            }
            // A generated symbol is not the one that quoting its name would make.
            ExprForm::Quote { name } if self.stage.interpreter.global(original(name)).is_some() => {
                *expr = Expr::global(original(name));
            }
            _ => dynamic::walk_expr_mut(self, expr),
        }
    }
}

/// The global that holds the generated symbol which was given this name.
pub(super) fn original(name: Symbol) -> Symbol {
    format!("symbol {name}").into()
}

/// A copy of `expr` without the statements that it lifts, which have been passed already.
fn without_lifts(expr: &mut expanded::Expr) -> expanded::Expr {
    struct EachLifted<Action>(Action);

    impl<Action: FnMut(&mut Statement)> expanded::VisitMut for EachLifted<Action> {
        fn visit_statement(&mut self, statement: &mut Statement) {
            self.0(statement);
        }
    }

    // They are taken out for the moment, or nested ones would be copied once for each level.
    let (mut taken, blank) = (VecDeque::new(), || Statement::evaluate(expanded::Expr::nil()));
    let take = |lifted: &mut Statement| taken.push_back(std::mem::replace(lifted, blank()));
    expanded::walk_expr_mut(&mut EachLifted(take), expr);
    let copy = expr.clone();
    let restore = |lifted: &mut Statement| *lifted = taken.pop_front().unwrap_or_else(blank);
    expanded::walk_expr_mut(&mut EachLifted(restore), expr);
    copy
}
