//! The meaning of lang0: each form is explained in `dynamic`, in the most obvious way, and that is
//! run. Nothing here is shared with the passes, which get there in other ways and in many steps.

use super::any::{self, ExprForm, Identifier, IdentifierForm, Statement, StatementForm, Visit};
use super::{TRUTH, builtin_name, early_read};
use crate::dynamic::{self, Builtin, Expr, Function};
use crate::{Author, Scope};
use nanopass::{AnyName, Input, Name, Outcome, Symbol, Syntax, build};
use rustc_hash::FxHashMap;

/// Runs a program in any IR of lang0 from `expanded` on.
pub fn interpret(program: &impl Syntax, input: &Input) -> Outcome {
    nanopass::run_widened(program, input, run)
}

pub(super) fn run(program: &any::Program, input: &Input) -> Outcome {
    dynamic::interpret(&explain(program), input)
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

type Locals = Scope<Symbol, Name>;

/// A definition is known by the position of its statement.
#[derive(Default)]
struct Meaning<'a> {
    statements: &'a [&'a Statement],
    definitions: FxHashMap<Symbol, Vec<usize>>,
    builtins: FxHashMap<Symbol, usize>,
    position: usize,
    globals: Vec<Symbol>,
    functions: Vec<Function>,
    prologue: Vec<Expr>,
    body: Vec<Expr>,
}

impl Meaning<'_> {
    fn statement(&mut self, statement: &Statement) {
        let here = self.position;
        match &*statement.form {
            StatementForm::Function { parameters, body, .. } => {
                self.function(parameters.iter().copied().map(AnyName::Unique), body);
            }
            StatementForm::Define { value, .. } | StatementForm::Builtin { value, .. } => {
                if let ExprForm::Lambda { parameters, body } = &*value.form {
                    return self.function(parameters.iter().map(Identifier::name), body);
                }
                self.globals.extend([slot(here), flag(here)]);
                self.prologue.push(Expr::set_global(flag(here), nil()));
                self.assign(here, value);
            }
            StatementForm::Assign { name, value } => match self.definition(*name) {
                Some(position) => self.assign(position, value),
                None => self.body.push(undefined(*name)),
            },
            StatementForm::Evaluate { value } => {
                self.body.push(self.expr(value, &Locals::default()));
            }
            StatementForm::Macro { .. } => {}
            StatementForm::Error { complaint } => self.prologue.push(fail(&complaint.0.message)),
        }
    }

    fn function(&mut self, parameters: impl Iterator<Item = AnyName>, body: &any::Expr) {
        let (parameters, body) = self.within(parameters, body, &Locals::default());
        self.functions.push(Function::new(slot(self.position), Author::User, parameters, body));
    }

    fn assign(&mut self, position: usize, value: &any::Expr) {
        let value = self.expr(value, &Locals::default());
        self.body.push(Expr::set_global(slot(position), value));
        self.body.push(Expr::set_global(flag(position), Expr::boolean(true)));
    }

    fn expr(&self, expr: &any::Expr, locals: &Locals) -> Expr {
        let one = |expr| self.expr(expr, locals);
        let all = |exprs: &[any::Expr]| exprs.iter().map(|it| self.expr(it, locals)).collect();
        let meaning = match &*expr.form {
            ExprForm::Number { value } => Expr::integer(*value),
            ExprForm::Text { text } => Expr::text(text.as_str().into()),
            ExprForm::Quote { name } if *name == TRUTH => Expr::boolean(true),
            ExprForm::Quote { name } => Expr::quote(*name),
            ExprForm::Nil | ExprForm::Lift { .. } => nil(),
            ExprForm::Variable { name } | ExprForm::Global { name } => self.variable(*name, locals),
            ExprForm::Local { name } => Expr::local(*name),
            ExprForm::Call { function, arguments } => Expr::call(one(function), all(arguments)),
            ExprForm::Operate { operator, left, right } => {
                Expr::call(self.variable(*operator, locals), vec![one(left), one(right)])
            }
            ExprForm::Primitive { primitive, operands } => {
                Expr::primitive(*primitive, all(operands))
            }
            ExprForm::Lambda { parameters, body } => {
                let (parameters, body) =
                    self.within(parameters.iter().map(Identifier::name), body, locals);
                Expr::lambda(parameters, body)
            }
            ExprForm::Let { bindings, body } => {
                let (names, body) =
                    self.within(bindings.iter().map(|it| it.0.name()), body, locals);
                let declare = |(name, value)| Expr::declare(name, one(value));
                Expr::block(
                    names
                        .into_iter()
                        .zip(bindings.iter().map(|it| &it.1))
                        .map(declare)
                        .chain([body])
                        .collect(),
                )
            }
            ExprForm::Block { items } => Expr::block(all(items)),
            ExprForm::Declare { name, value } => Expr::declare(*name, one(value)),
            ExprForm::If { test, then, otherwise } => {
                Expr::if_(one(test), one(then), one(otherwise))
            }
            ExprForm::IfThen { test, then } => Expr::if_(one(test), one(then), nil()),
            ExprForm::List { items } => list(self.variable("cons".into(), locals), all(items)),
            ExprForm::BuiltinList { items } => {
                list(self.variable(builtin_name("cons".into()), locals), all(items))
            }
            ExprForm::Invalid { .. } => fail("this code is invalid"),
        };
        meaning.at(expr.span)
    }

    fn within(
        &self,
        binders: impl Iterator<Item = AnyName>,
        body: &any::Expr,
        locals: &Locals,
    ) -> (Vec<Name>, Expr) {
        let mut inner = locals.clone();
        let names = binders.map(|binder| match binder {
            AnyName::Unique(name) => name,
            AnyName::Written(text) => {
                let name = Name::fresh(text);
                inner.bind(text, name);
                name
            }
        });
        (names.collect(), self.expr(body, &inner))
    }

    fn variable(&self, name: Symbol, locals: &Locals) -> Expr {
        if let Some(&local) = locals.lookup(&name) {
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

impl Identifier {
    fn name(&self) -> AnyName {
        let IdentifierForm::Word { text } = *self.form;
        text
    }
}

impl Statement {
    /// The name that it defines, and whether as a function.
    pub(super) fn definition(&self) -> Option<(Symbol, bool)> {
        match &*self.form {
            StatementForm::Function { name, .. } => Some((*name, true)),
            StatementForm::Define { name, value } => {
                Some((name.name().text(), matches!(*value.form, ExprForm::Lambda { .. })))
            }
            _ => None,
        }
    }
}

/// A block rather than nested calls, since a list may be far longer than calls can be deep.
fn list(cons: Expr, items: Vec<Expr>) -> Expr {
    let (function, mut rest) = (Name::fresh("cons"), nil());
    let names: Vec<_> = items.iter().map(|_| Name::fresh("item")).collect();
    let Some((&first, others)) = names.split_first() else { return nil() };
    let mut block = vec![Expr::declare(function, cons)];
    block.extend(names.iter().zip(items).map(|(&name, item)| Expr::declare(name, item)));
    for &item in others.iter().rev() {
        let list = Name::fresh("list");
        block.push(build!(dynamic::Declare(list, Call(function, [item, rest]))));
        rest = Expr::local(list);
    }
    build!(dynamic::Block([..block, Call(function, [first, rest])]))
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
