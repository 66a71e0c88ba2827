mod unbound;

pub(super) use unbound::{MOST_SUGGESTIONS, similar};

use super::Externs;
use nanopass::{Context, Diagnostic, Diagnostics, Name, Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::Scope;
use splc_irs::dynamic::{CALL_C, Kind, Primitive};
use splc_irs::spiral::{EXTERN_MODULE, Identifier, bound as to, listed_imports as from};
use to::{Expr, Statement};
use unbound::{Errors, FOREIGN_COMMENT, Mistake};

#[derive(Default)]
struct BindNames {
    /// What each module so far exports.
    modules: FxHashMap<Symbol, Scope<Symbol, Name>>,
    /// The exports of the module at hand.
    exports: Scope<Symbol, Name>,
    externs: Externs,
    errors: Errors,
}

/// The names at one point of the program.
#[derive(Clone, Default)]
struct Visible {
    names: Scope<Symbol, Name>,
    /// Whether an unbound name may follow from an earlier error, such as a failed import.
    is_uncertain: bool,
}

impl Visible {
    fn declare(&mut self, name: Symbol) -> Name {
        let unique = Name::fresh(name);
        self.names.bind(name, unique);
        unique
    }
}

/// Gives each definition a name of its own, and each use the name of the definition that it sees.
///
/// That leaves nothing for `import`, `export` or `extern` to do. This is the last check, so it
/// reports all the errors that have been found.
#[pass]
pub(super) fn bind_names(
    program: from::Program,
    context: &Context,
) -> Result<to::Program, Diagnostics> {
    let externs = context.get::<Externs>().cloned().unwrap_or_default();
    let mut pass = BindNames { externs, ..BindNames::default() };
    let program = pass.program(program);
    pass.errors.finish().or_value(program)
}

#[nanopass::translate(from => to)]
impl BindNames {
    fn expr(&mut self, expr: from::Expr, visible: &mut Visible) -> Expr;

    fn program(&mut self, program: from::Program) -> to::Program {
        self.errors = Errors::new(program.errors, program.homes);
        let modules = program.modules.into_iter().map(|module| self.module(module)).collect();
        to::Program::new(modules, self.statements(program.body, Visible::default()))
            .at(program.span)
    }

    fn on_module(&mut self, name: Symbol, body: Vec<from::Statement>) -> to::Module {
        let body = self.statements(body, Visible::default());
        self.modules.insert(name, std::mem::take(&mut self.exports));
        to::Module::new(name, body)
    }

    fn on_begin(&mut self, body: Vec<from::Statement>, visible: &Visible) -> Expr {
        Expr::begin(self.statements(body, visible.clone()))
    }

    fn statements(&mut self, body: Vec<from::Statement>, mut visible: Visible) -> Vec<Statement> {
        let mut body: Vec<_> = body.into_iter().map(|each| self.bind(each, &mut visible)).collect();
        // A list that ends in an import gives `false`, not the value before that.
        if let Some(None) = body.last() {
            body.push(Some(Statement::evaluate(Expr::begin(Vec::new()))));
        }
        body.into_iter().flatten().collect()
    }

    /// Brings what `statement` defines or imports into scope, and gives what is left of it.
    fn bind(&mut self, statement: from::Statement, visible: &mut Visible) -> Option<Statement> {
        use from::StatementForm::*;
        let span = statement.span;
        match *statement.form {
            Evaluate { value } => {
                return Some(Statement::evaluate(self.expr(value, visible)).at(span));
            }
            Var { name, value } => {
                let value = self.expr(value, visible);
                return Some(Statement::var(self.define(name, span, visible), value).at(span));
            }
            Group { functions } => {
                return Some(Statement::group(self.group(functions, visible)).at(span));
            }
            Use { aliases } => self.import(aliases, span, visible),
            UseAnything => visible.is_uncertain = true,
            Export { names } => {
                for Identifier { text, span } in names {
                    let meaning = self.lookup(text, span, visible);
                    self.exports.bind(text, meaning);
                }
            }
        }
        None
    }

    fn group(&mut self, members: Vec<from::Function>, visible: &mut Visible) -> Vec<to::Function> {
        let names: Vec<_> =
            members.iter().map(|it| self.define(it.name, it.span, visible)).collect();
        let bind = |(function, name): (from::Function, Name)| {
            let from::Function { span, author, parameters, body, .. } = function;
            let (parameters, mut inner) = nested(parameters, visible);
            to::Function { span, name, author, parameters, body: self.expr(body, &mut inner) }
        };
        members.into_iter().zip(names).map(bind).collect()
    }

    fn import(&mut self, aliases: Vec<(Symbol, Symbol, Symbol)>, span: Span, into: &mut Visible) {
        for (alias, module, name) in aliases {
            match self.modules.get(&module).and_then(|exports| exports.lookup(&name)) {
                Some(&meaning) => into.names.bind(alias, meaning),
                None => {
                    self.errors.push(Diagnostic::error(span, format!("`{module}` has no `{name}`")))
                }
            }
        }
    }

    fn on_variable(&mut self, span: Span, name: Symbol, visible: &mut Visible) -> Expr {
        Expr::variable(self.lookup(name, span, visible))
    }

    fn on_lambda(&mut self, parameters: Vec<Symbol>, body: from::Expr, visible: &Visible) -> Expr {
        let (parameters, mut inner) = nested(parameters, visible);
        Expr::lambda(parameters, self.expr(body, &mut inner))
    }

    fn on_let(
        &mut self,
        variables: Vec<(Symbol, from::Expr)>,
        body: from::Expr,
        visible: &Visible,
    ) -> Expr {
        let inner = &mut visible.clone();
        let bind = |(name, value)| {
            let value = self.expr(value, inner);
            (inner.declare(name), value)
        };
        Expr::let_(variables.into_iter().map(bind).collect(), self.expr(body, inner))
    }

    fn on_do(
        &mut self,
        variables: Vec<(Symbol, from::Expr, from::Expr)>,
        until: from::Expr,
        result: from::Expr,
        body: from::Expr,
        visible: &mut Visible,
    ) -> Expr {
        let start = |(name, first, next)| (name, self.expr(first, visible), next);
        let (names, firsts, nexts): (_, Vec<_>, Vec<_>) =
            variables.into_iter().map(start).collect();
        let (names, mut inner) = nested(names, visible);
        let mut inside = |expr| self.expr(expr, &mut inner);
        let variables = names.into_iter().zip(firsts).zip(nexts);
        let variables =
            variables.map(|((name, first), next)| (name, first, inside(next))).collect();
        Expr::do_(variables, inside(until), inside(result), inside(body))
    }

    fn on_call(
        &mut self,
        function: from::Expr,
        arguments: Vec<from::Expr>,
        visible: &mut Visible,
    ) -> Expr {
        // The rest of a misspelt form is no list of expressions, and would only give more errors.
        if let from::ExprForm::Variable { name } = *function.form
            && visible.names.lookup(&name).is_none()
            && let Some(mistake) = self.errors.wrong_keyword(name, function.span, &visible.names)
        {
            match (mistake, arguments.first().and_then(defined_name)) {
                (Mistake::Definition, Some(name)) => _ = visible.declare(name),
                (Mistake::Import, _) => visible.is_uncertain = true,
                _ => {}
            }
            return Self::on_invalid();
        }
        let mut bind = |expr| self.expr(expr, visible);
        Expr::call(bind(function), arguments.into_iter().map(bind).collect())
    }

    fn on_extern(&mut self, function: Identifier, arguments: Vec<Expr>) -> Expr {
        let library = self.modules.get(&EXTERN_MODULE.into()).cloned().unwrap_or_default();
        let (callee, arguments) = if self.externs.0.contains(&function.text) {
            let tuple = Expr::primitive(Primitive::Make(Kind::Tuple), arguments);
            (Some(CALL_C.into()), vec![Expr::text(function.text.as_str().into()), tuple])
        } else {
            (Some(function.text).filter(|&name| name != CALL_C), arguments)
        };
        let Some(&name) = callee.and_then(|callee| library.lookup(&callee)) else {
            let known = library.keys().filter(|&&name| name != CALL_C).chain(&self.externs.0);
            self.errors.unknown_extern(function, known.map(|name| name.as_str()).collect());
            return Self::on_invalid();
        };
        Expr::call(Expr::variable(name), arguments)
    }

    fn on_empty(&mut self, span: Span) -> Expr {
        let error = Diagnostic::error(span, "`()` is not an expression");
        self.errors.push(error.with_note("the empty list is `null`, from the module `std`"));
        Self::on_invalid()
    }

    fn on_invalid() -> Expr {
        Expr::begin(Vec::new())
    }

    fn lookup(&mut self, name: Symbol, span: Span, visible: &mut Visible) -> Name {
        visible.names.lookup(&name).copied().unwrap_or_else(|| {
            if !visible.is_uncertain {
                self.errors.unbound(name, span, &visible.names);
            }
            visible.is_uncertain |= name == FOREIGN_COMMENT;
            Name::fresh(name)
        })
    }

    fn define(&mut self, name: Symbol, span: Span, visible: &mut Visible) -> Name {
        self.errors.note_definition(name, span);
        visible.declare(name)
    }
}

/// Declares `names` in a scope of their own.
fn nested(names: Vec<Symbol>, outer: &Visible) -> (Vec<Name>, Visible) {
    let mut inner = outer.clone();
    (names.into_iter().map(|name| inner.declare(name)).collect(), inner)
}

/// The `f` of `(define f ...)` or `(define (f x) ...)`.
fn defined_name(subject: &from::Expr) -> Option<Symbol> {
    match &*subject.form {
        from::ExprForm::Variable { name } => Some(*name),
        from::ExprForm::Call { function, .. } => defined_name(function),
        _ => None,
    }
}
