use crate::Warnings;
use nanopass::{Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::Scope;
use splc_irs::lang0::listless::{Expr, ExprForm, Identifier, Program, Visit, walk_expr};

/// Warns of variables from `let` that are never read, unless a macro has bound them.
#[pass]
pub fn warn_unread_bindings(program: &mut Program, warnings: &Warnings) {
    let mut search = Search::default();
    search.visit_program(program);
    search.unread.into_iter().for_each(|(span, name)| warnings.unread(name, span));
}

#[derive(Default)]
struct Search {
    /// Where each name is bound.
    scope: Scope<Symbol, Span>,
    unread: FxHashMap<Span, Symbol>,
}

impl Visit<'_> for Search {
    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::Variable { name } => {
                self.scope.lookup(name).inspect(|&span| _ = self.unread.remove(span));
            }
            ExprForm::Lambda { parameters, body } => self.within(parameters.iter(), body),
            ExprForm::Let { bindings, body } => {
                for (name, value) in bindings {
                    self.visit_expr(value);
                    // A name that comes out of a macro has the span of more than itself.
                    if name.span.bytes().len() == name.text().as_str().len() {
                        self.unread.insert(name.span, name.text());
                    }
                }
                self.within(bindings.iter().map(|(name, _)| name), body);
            }
            _ => walk_expr(self, expr),
        }
    }
}

impl Search {
    fn within<'a>(&mut self, names: impl Iterator<Item = &'a Identifier>, body: &Expr) {
        let outer = self.scope.clone();
        names.for_each(|name| self.scope.bind(name.text(), name.span));
        self.visit_expr(body);
        self.scope = outer;
    }
}
