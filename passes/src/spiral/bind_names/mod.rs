mod unbound;

pub use unbound::{MOST_SUGGESTIONS, similar};

use nanopass::{Diagnostic, Diagnostics, Name, Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::Scope;
use splc_irs::spiral::{EXTERN_MODULE, Identifier, bound as to, listed_imports as from};
use to::{Expr, Statement};
use unbound::{Errors, FOREIGN_COMMENT, Mistake};

#[derive(Default)]
struct BindNames {
    visible: Visible,
    /// What each module so far exports.
    modules: FxHashMap<Symbol, Scope<Symbol, Name>>,
    /// The exports of the module at hand.
    exports: Scope<Symbol, Name>,
    errors: Errors,
}

/// The names at one point of the program.
#[derive(Clone, Default)]
struct Visible {
    names: Scope<Symbol, Name>,
    /// Whether an unbound name may follow from an earlier error, such as a failed import.
    is_uncertain: bool,
}

/// Gives each definition a name of its own, and each use the name of the definition that it sees.
///
/// That leaves nothing for `import`, `export` or `extern` to do. This is the last check, so it
/// reports all the errors that have been found.
#[pass]
pub fn bind_names(program: from::Program) -> Result<to::Program, Diagnostics> {
    let mut pass = BindNames::default();
    let program = pass.program(program);
    pass.errors.finish().or_value(program)
}

#[nanopass::translate(from => to)]
impl BindNames {
    fn program(&mut self, program: from::Program) -> to::Program {
        self.errors = Errors::new(program.errors, program.homes);
        let modules = program.modules.into_iter().map(|module| self.module(module)).collect();
        to::Program::new(modules, self.statements(program.body)).at(program.span)
    }

    fn on_module(&mut self, name: Symbol, body: Vec<from::Statement>) -> to::Module {
        let body = self.statements(body);
        self.modules.insert(name, std::mem::take(&mut self.exports));
        to::Module::new(name, body)
    }

    fn on_begin(&mut self, body: Vec<from::Statement>) -> Expr {
        Expr::begin(self.statements(body))
    }

    fn statements(&mut self, body: Vec<from::Statement>) -> Vec<Statement> {
        self.nested(|this| {
            let mut body: Vec<_> = body.into_iter().map(|each| this.bind(each)).collect();
            // A list that ends in an import gives `false`, not the value before that.
            if let Some(None) = body.last() {
                body.push(Some(Statement::evaluate(Expr::begin(Vec::new()))));
            }
            body.into_iter().flatten().collect()
        })
    }

    /// Brings what `statement` defines or imports into scope, and gives what is left of it.
    fn bind(&mut self, statement: from::Statement) -> Option<Statement> {
        let bound = match *statement.form {
            from::StatementForm::Evaluate { value } => Statement::evaluate(self.expr(value)),
            from::StatementForm::Var { name, value } => {
                let value = self.expr(value);
                Statement::var(self.define(name, statement.span), value)
            }
            from::StatementForm::Group { functions } => Statement::group(self.group(functions)),
            from::StatementForm::Use { aliases } => {
                self.import(aliases, statement.span);
                return None;
            }
            from::StatementForm::UseAnything => {
                self.visible.is_uncertain = true;
                return None;
            }
            from::StatementForm::Export { names } => {
                for Identifier { text, span } in names {
                    let meaning = self.lookup(text, span);
                    self.exports.bind(text, meaning);
                }
                return None;
            }
        };
        Some(bound.at(statement.span))
    }

    fn group(&mut self, functions: Vec<from::Function>) -> Vec<to::Function> {
        let names: Vec<_> =
            functions.iter().map(|each| self.define(each.name, each.span)).collect();
        let bind = |(function, name): (from::Function, Name)| {
            let (parameters, body) = self.abstraction(function.parameters, function.body);
            to::Function::new(name, function.author, parameters, body).at(function.span)
        };
        functions.into_iter().zip(names).map(bind).collect()
    }

    fn import(&mut self, aliases: Vec<(Symbol, Symbol, Symbol)>, span: Span) {
        for (alias, module, name) in aliases {
            match self.modules.get(&module).and_then(|exports| exports.lookup(&name)) {
                Some(&meaning) => self.visible.names.bind(alias, meaning),
                None => {
                    self.errors.push(Diagnostic::error(span, format!("`{module}` has no `{name}`")))
                }
            }
        }
    }

    fn on_variable(&mut self, span: Span, name: Symbol) -> Expr {
        Expr::variable(self.lookup(name, span))
    }

    fn on_lambda(&mut self, parameters: Vec<Symbol>, body: from::Expr) -> Expr {
        let (parameters, body) = self.abstraction(parameters, body);
        Expr::lambda(parameters, body)
    }

    fn on_let(&mut self, variables: Vec<(Symbol, from::Expr)>, body: from::Expr) -> Expr {
        self.nested(|this| {
            let bind = |(name, value)| {
                let value = this.expr(value);
                (this.declare(name), value)
            };
            let variables = variables.into_iter().map(bind).collect();
            Expr::let_(variables, this.expr(body))
        })
    }

    fn on_do(
        &mut self,
        variables: Vec<(Symbol, from::Expr, from::Expr)>,
        until: from::Expr,
        result: from::Expr,
        body: from::Expr,
    ) -> Expr {
        let (names, firsts, nexts): (Vec<_>, Vec<_>, Vec<_>) = variables
            .into_iter()
            .map(|(name, first, next)| (name, self.expr(first), next))
            .collect();
        self.nested(|this| {
            let variables = this.declare_all(names).into_iter().zip(firsts).zip(nexts);
            let variables = variables.map(|((name, first), next)| (name, first, this.expr(next)));
            Expr::do_(variables.collect(), this.expr(until), this.expr(result), this.expr(body))
        })
    }

    fn on_call(&mut self, function: from::Expr, arguments: Vec<from::Expr>) -> Expr {
        // The rest of a misspelt form is no list of expressions, and would only give more errors.
        if let from::ExprForm::Variable { name } = *function.form
            && self.visible.names.lookup(&name).is_none()
            && let Some(mistake) =
                self.errors.wrong_keyword(name, function.span, &self.visible.names)
        {
            match (mistake, arguments.first().and_then(defined_name)) {
                (Mistake::Definition, Some(name)) => _ = self.declare(name),
                (Mistake::Import, _) => self.visible.is_uncertain = true,
                _ => {}
            }
            return Self::on_invalid();
        }
        Expr::call(self.expr(function), arguments.into_iter().map(|each| self.expr(each)).collect())
    }

    fn on_extern(&mut self, function: Identifier, arguments: Vec<Expr>) -> Expr {
        let externs = self.modules.get(&EXTERN_MODULE.into()).cloned().unwrap_or_default();
        let Some(&name) = externs.lookup(&function.text) else {
            self.errors.unknown_extern(function, &externs);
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

    fn abstraction(&mut self, parameters: Vec<Symbol>, body: from::Expr) -> (Vec<Name>, Expr) {
        self.nested(|this| (this.declare_all(parameters), this.expr(body)))
    }

    fn lookup(&mut self, name: Symbol, span: Span) -> Name {
        self.visible.names.lookup(&name).copied().unwrap_or_else(|| {
            if !self.visible.is_uncertain {
                self.errors.unbound(name, span, &self.visible.names);
            }
            self.visible.is_uncertain |= name == FOREIGN_COMMENT;
            Name::fresh(name)
        })
    }

    fn define(&mut self, name: Symbol, span: Span) -> Name {
        self.errors.note_definition(name, span);
        self.declare(name)
    }

    fn declare(&mut self, name: Symbol) -> Name {
        let unique = Name::fresh(name);
        self.visible.names.bind(name, unique);
        unique
    }

    fn declare_all(&mut self, names: Vec<Symbol>) -> Vec<Name> {
        names.into_iter().map(|name| self.declare(name)).collect()
    }

    fn nested<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.visible.clone();
        let result = translate(self);
        self.visible = outer;
        result
    }
}

/// The `f` of `(define f ...)` or `(define (f x) ...)`.
fn defined_name(subject: &from::Expr) -> Option<Symbol> {
    match &*subject.form {
        from::ExprForm::Variable { name } => Some(*name),
        from::ExprForm::Call { function, .. } => defined_name(function),
        _ => None,
    }
}
