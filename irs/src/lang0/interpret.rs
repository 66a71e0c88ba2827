//! The meaning of lang0: each form is explained in `dynamic`, in the most obvious way, and that is
//! run. Nothing here is shared with the passes, which get there in other ways and in many steps.

use super::any::{self, ExprForm, Identifier, IdentifierForm, Statement, StatementForm, Visit};
use super::{TRUTH, builtin_name, early_read};
use crate::dynamic::{self, Builtin, Expr, Function};
use crate::{Author, Scope};
use nanopass::{Ending, Input, Name, Outcome, Symbol, Syntax, embed};
use rustc_hash::FxHashMap;

/// Runs a program in any IR of lang0 from `expanded` on.
pub fn interpret(program: &impl Syntax, input: &Input) -> Outcome {
    match embed::<any::Program>(program) {
        Ok(program) => dynamic::interpret(&explain(&program), input),
        Err(error) => Outcome { output: Vec::new(), ending: Ending::Stuck(error.message) },
    }
}

fn explain(program: &any::Program) -> dynamic::Program {
    let mut top_level = TopLevel(Vec::new());
    top_level.visit_program(program);
    let mut meaning = Meaning { statements: &top_level.0, ..Meaning::default() };
    for (position, statement) in top_level.0.iter().enumerate() {
        if let Some((name, _)) = statement.definition() {
            meaning.definitions.entry(name).or_default().push(position);
        } else if let StatementForm::Builtin { name, .. } = *statement.form {
            meaning.builtins.extend([(name, position), (builtin_name(name), position)]);
        }
    }
    for (position, statement) in top_level.0.iter().enumerate() {
        meaning.position = position;
        meaning.statement(statement);
    }
    let Meaning { globals, functions, mut prologue, body, .. } = meaning;
    prologue.extend(body);
    dynamic::Program::new(globals, functions, Expr::block(prologue))
}

/// The statements in the order in which they run, which puts a lifted one before its host.
struct TopLevel<'a>(Vec<&'a Statement>);

impl<'a> Visit<'a> for TopLevel<'a> {
    fn visit_statement(&mut self, statement: &'a Statement) {
        any::walk_statement(self, statement);
        self.0.push(statement);
    }
}

/// A definition is known by the position of its statement.
#[derive(Default)]
struct Meaning<'a> {
    statements: &'a [&'a Statement],
    definitions: FxHashMap<Symbol, Vec<usize>>,
    builtins: FxHashMap<Symbol, usize>,
    position: usize,
    locals: Scope<Symbol, Name>,
    globals: Vec<Symbol>,
    functions: Vec<Function>,
    prologue: Vec<Expr>,
    body: Vec<Expr>,
}

impl Meaning<'_> {
    fn statement(&mut self, statement: &Statement) {
        let here = self.position;
        match &*statement.form {
            StatementForm::Function { parameters, body, .. } => self.function(parameters, body),
            StatementForm::Define { value, .. } | StatementForm::Builtin { value, .. } => {
                if let ExprForm::Lambda { parameters, body } = &*value.form {
                    return self.function(parameters, body);
                }
                self.globals.extend([slot(here), flag(here)]);
                self.prologue.push(Expr::set_global(flag(here), nil()));
                self.assign(here, value);
            }
            StatementForm::Assign { name, value } => match self.definition(name.text()) {
                Some(position) => self.assign(position, value),
                None => self.body.push(undefined(name.text())),
            },
            StatementForm::Evaluate { value } => {
                let value = self.expr(value);
                self.body.push(value);
            }
            StatementForm::Macro { .. } => {}
            StatementForm::Error { complaint } => self.prologue.push(fail(&complaint.0.message)),
        }
    }

    fn function(&mut self, parameters: &[Identifier], body: &any::Expr) {
        let (parameters, body) = self.within(parameters, body);
        self.functions.push(Function::new(slot(self.position), Author::User, parameters, body));
    }

    fn assign(&mut self, position: usize, value: &any::Expr) {
        let value = self.expr(value);
        self.body.push(Expr::set_global(slot(position), value));
        self.body.push(Expr::set_global(flag(position), Expr::boolean(true)));
    }

    fn expr(&mut self, expr: &any::Expr) -> Expr {
        let meaning = match &*expr.form {
            ExprForm::Number { value } => Expr::integer(*value),
            ExprForm::Text { text } => Expr::text(text.as_str().into()),
            ExprForm::Quote { name } if *name == TRUTH => Expr::boolean(true),
            ExprForm::Quote { name } => Expr::quote(*name),
            ExprForm::Nil | ExprForm::Lift { .. } => nil(),
            ExprForm::Variable { name } => self.variable(*name),
            ExprForm::Local { name } => Expr::local(*name),
            ExprForm::Call { function, arguments } => {
                Expr::call(self.expr(function), self.exprs(arguments))
            }
            ExprForm::Operate { operator, left, right } => {
                Expr::call(self.variable(*operator), vec![self.expr(left), self.expr(right)])
            }
            ExprForm::Primitive { primitive, operands } => {
                Expr::primitive(*primitive, self.exprs(operands))
            }
            ExprForm::Lambda { parameters, body } => {
                let (parameters, body) = self.within(parameters, body);
                Expr::lambda(parameters, body)
            }
            ExprForm::Let { bindings, body } => {
                let values: Vec<_> = bindings.iter().map(|(_, value)| self.expr(value)).collect();
                let (names, body) = self.within(bindings.iter().map(|(name, _)| name), body);
                let declare = |(name, value)| Expr::declare(name, value);
                Expr::block(names.into_iter().zip(values).map(declare).chain([body]).collect())
            }
            ExprForm::Block { items } => Expr::block(self.exprs(items)),
            ExprForm::Declare { name, value } => Expr::declare(*name, self.expr(value)),
            ExprForm::If { test, then, otherwise } => {
                Expr::if_(self.expr(test), self.expr(then), self.expr(otherwise))
            }
            ExprForm::IfThen { test, then } => Expr::if_(self.expr(test), self.expr(then), nil()),
            ExprForm::List { items } => self.list("cons".into(), items),
            ExprForm::BuiltinList { items } => self.list(builtin_name("cons".into()), items),
            ExprForm::Invalid { .. } => fail("this code is invalid"),
        };
        meaning.at(expr.span)
    }

    fn exprs(&mut self, exprs: &[any::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// A block rather than nested calls, since a list may be far longer than calls can be deep.
    fn list(&mut self, cons: Symbol, items: &[any::Expr]) -> Expr {
        if items.is_empty() {
            return nil();
        }
        let (function, mut rest) = (Name::fresh(cons), nil());
        let names: Vec<_> = items.iter().map(|_| Name::fresh("item")).collect();
        let mut block = vec![Expr::declare(function, self.variable(cons))];
        block.extend(names.iter().zip(items).map(|(&name, it)| Expr::declare(name, self.expr(it))));
        for &item in names[1..].iter().rev() {
            let (list, arguments) = (Name::fresh("list"), vec![Expr::local(item), rest]);
            block.push(Expr::declare(list, Expr::call(Expr::local(function), arguments)));
            rest = Expr::local(list);
        }
        block.push(Expr::call(Expr::local(function), vec![Expr::local(names[0]), rest]));
        Expr::block(block)
    }

    fn within<'a>(
        &mut self,
        binders: impl IntoIterator<Item = &'a Identifier>,
        body: &any::Expr,
    ) -> (Vec<Name>, Expr) {
        let outer = self.locals.clone();
        let names = binders.into_iter().map(|binder| match *binder.form {
            IdentifierForm::Unique { name } => name,
            IdentifierForm::Word { text } => {
                let name = Name::fresh(text);
                self.locals.bind(text, name);
                name
            }
        });
        let result = (names.collect(), self.expr(body));
        self.locals = outer;
        result
    }

    fn variable(&self, name: Symbol) -> Expr {
        if let Some(&local) = self.locals.lookup(&name) {
            return Expr::local(local);
        }
        let Some(position) = self.definition(name) else { return undefined(name) };
        let value = Expr::global(slot(position));
        match self.statements[position].definition() {
            Some((_, false)) => {
                Expr::if_(Expr::global(flag(position)), value, fail(&early_read(name)))
            }
            _ => value,
        }
    }

    /// The four rules for a name that is not local.
    fn definition(&self, name: Symbol) -> Option<usize> {
        let (here, builtin) = (self.position, self.builtins.get(&name).copied());
        if let StatementForm::Builtin { .. } = *self.statements[here].form {
            return builtin;
        }
        let all = self.definitions.get(&name).map_or(&[][..], Vec::as_slice);
        let own = (self.statements[here].definition() == Some((name, true))).then_some(here);
        let above = all[..all.partition_point(|&position| position < here)].last();
        let below = all.get(all.partition_point(|&position| position <= here));
        // Once names are resolved, each has a single definition, even if that is the one at hand.
        own.or(above.copied()).or(builtin).or(below.or(all.first()).copied())
    }
}

fn nil() -> Expr {
    Expr::boolean(false)
}

/// The global that holds the definition at `position`.
fn slot(position: usize) -> Symbol {
    format!("definition.{position}").into()
}

/// The global that says whether that definition has run.
fn flag(position: usize) -> Symbol {
    format!("ready.{position}").into()
}

fn undefined(name: Symbol) -> Expr {
    fail(&format!("`{name}` is not defined"))
}

fn fail(message: &str) -> Expr {
    Expr::primitive(Builtin::Fail.into(), vec![Expr::text(message.into())])
}
