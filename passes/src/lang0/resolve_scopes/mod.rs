//! Name resolution. It takes one statement at a time, so that it can serve the macro expander too.

mod errors;

use errors::{Errors, Unseen};
use from::{ExprForm, StatementForm};
use nanopass::{Diagnostics, Name, Span, Symbol, pass, translate};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::Scope;
use splc_irs::dynamic::Builtin;
use splc_irs::lang0::{builtin_name, global_name, listless as from, resolved as to};
use to::{Expr, Statement};

/// The message of the fault that stands for code in which an error has been reported.
pub(super) const INVALID_CODE: &str = "this code is invalid";

/// Gives each local and each definition a name of its own, and each use the name that it sees.
///
/// This is the last check, so it rejects the program if any has found an error.
#[pass]
pub(super) fn resolve_scopes(program: from::Program) -> Result<to::Program, Diagnostics> {
    let mut resolver = Resolver::default();
    let program = resolver.program(program);
    let Resolver { errors, versions, builtins, .. } = resolver;
    errors.conclude(&versions, &builtins).or_value(program)
}

/// What names mean after the statements so far.
#[derive(Default)]
pub(super) struct Resolver {
    /// How many definitions of each name there have been.
    versions: FxHashMap<Symbol, usize>,
    builtins: FxHashSet<Symbol>,
    /// The value definition at hand, which does not see itself.
    unfinished: Option<Symbol>,
    is_in_builtin: bool,
    errors: Errors,
}

/// The local variables at one point.
#[derive(Clone, Default)]
pub(super) struct Locals {
    names: Scope<Symbol, Name>,
    /// The names of the `let`s in whose values it lies.
    not_yet_bound: Scope<Symbol, Span>,
}

#[translate(from => to)]
impl Resolver {
    fn expr(&mut self, expr: from::Expr, locals: &Locals) -> Expr;

    /// Resolves statements that follow those of any earlier call.
    pub(super) fn program(&mut self, program: from::Program) -> to::Program {
        for statement in &program.statements {
            if let StatementForm::Builtin { name, .. } = *statement.form {
                self.builtins.extend([name, builtin_name(name)]);
            }
        }
        self.default_program(program)
    }

    fn on_define(&mut self, name: from::Identifier, value: from::Expr) -> Statement {
        let name = name.text();
        let is_function = matches!(*value.form, ExprForm::Lambda { .. });
        let version = self.versions.get(&name).unwrap_or(&0) + 1;
        if is_function {
            self.versions.insert(name, version);
        }
        self.unfinished = Some(name);
        let value = self.expr(value, &Locals::default());
        self.unfinished = None;
        self.versions.insert(name, version);
        Statement::define(global_name(name, version), value)
    }

    fn on_builtin(&mut self, name: Symbol, value: from::Expr) -> Statement {
        self.is_in_builtin = true;
        let value = self.expr(value, &Locals::default());
        self.is_in_builtin = false;
        Statement::define(builtin_name(name), value)
    }

    fn on_macro(
        &mut self,
        name: from::Identifier,
        parameters: Vec<from::Identifier>,
        body: from::Expr,
    ) -> Statement {
        self.errors.macros.insert(name.text());
        let (parameters, body) = self.within(&parameters, body, &Locals::default());
        Statement::macro_(name.text(), parameters, body)
    }

    fn on_error(&mut self, complaint: from::Complaint) -> Statement {
        self.errors.reported.push(complaint.0);
        Statement::evaluate(Expr::nil())
    }

    fn on_invalid(&mut self, names: Vec<Symbol>) -> Expr {
        self.errors.excused.extend(names);
        Expr::primitive(Builtin::Fail.into(), vec![Expr::text(INVALID_CODE.to_owned())])
    }

    fn on_lambda(
        &mut self,
        parameters: Vec<from::Identifier>,
        body: from::Expr,
        locals: &Locals,
    ) -> Expr {
        let (parameters, body) = self.within(&parameters, body, locals);
        Expr::lambda(parameters, body)
    }

    fn on_let(
        &mut self,
        bindings: Vec<(from::Identifier, from::Expr)>,
        body: from::Expr,
        locals: &Locals,
    ) -> Expr {
        let (names, values): (Vec<_>, Vec<_>) = bindings.into_iter().unzip();
        let mut outside = locals.clone();
        names.iter().for_each(|name| outside.not_yet_bound.bind(name.text(), name.span));
        let values: Vec<_> = values.into_iter().map(|value| self.expr(value, &outside)).collect();
        let (names, body) = self.within(&names, body, locals);
        Expr::let_(names.into_iter().zip(values).collect(), body)
    }

    fn on_variable(&mut self, span: Span, name: Symbol, locals: &Locals) -> Expr {
        if let Some(&local) = locals.names.lookup(&name) {
            return Expr::local(local);
        }
        if let Some(&version) = self.versions.get(&name).filter(|_| !self.is_in_builtin) {
            return Expr::global(global_name(name, version));
        }
        if self.builtins.contains(&name) {
            return Expr::global(builtin_name(name));
        }
        // There is no definition above, so the first one below is the first or second of all.
        let version = if self.unfinished == Some(name) { 2 } else { 1 };
        self.errors.expect(Unseen { name, version, span, locals: locals.clone() });
        Expr::global(global_name(name, version))
    }

    fn within(
        &mut self,
        binders: &[from::Identifier],
        body: from::Expr,
        outer: &Locals,
    ) -> (Vec<Name>, Expr) {
        self.errors.forbid_repeats(binders.iter().map(|binder| (binder.text(), binder.span)));
        let names: Vec<_> = binders.iter().map(|binder| Name::fresh(binder.text())).collect();
        let mut inner = outer.clone();
        names.iter().for_each(|&name| inner.names.bind(name.text(), name));
        (names, self.expr(body, &inner))
    }
}
