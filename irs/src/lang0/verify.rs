//! The invariants of lang0's IRs that their types cannot hold.

use super::any::{Expr, ExprForm, Identifier, IdentifierForm, Program, StatementForm};
use super::any::{Visit, walk_expr};
use nanopass::{Diagnostic, Name, Span, Symbol, Syntax, embed};
use rustc_hash::FxHashSet;

/// Checks that each primitive has the right number of operands.
pub fn verify_primitives(program: &impl Syntax) -> Result<(), Diagnostic> {
    check_primitives(&embed(program)?)
}

fn check_primitives(program: &Program) -> Result<(), Diagnostic> {
    let mut primitives = Primitives(Ok(()));
    primitives.visit_program(program);
    primitives.0
}

/// Checks the primitives, that no name is bound twice, and that each is used only in its scope.
pub fn verify_names(program: &impl Syntax) -> Result<(), Diagnostic> {
    let program: Program = embed(program)?;
    check_primitives(&program)?;
    let mut names = Names::default();
    for statement in &program.statements {
        if let Some((name, _)) = statement.definition() {
            let is_new = names.globals.insert(name);
            names.require(is_new, statement.span, || format!("`{name}` is defined twice"));
        }
    }
    for statement in &program.statements {
        match &*statement.form {
            StatementForm::Function { parameters, body, .. }
            | StatementForm::Macro { parameters, body, .. } => names.within(parameters, body),
            StatementForm::Assign { name, value } => {
                names.mention_global(name.text(), statement.span);
                names.visit_expr(value);
            }
            _ => names.visit_statement(statement),
        }
    }
    names.complaint.map_or(Ok(()), Err)
}

struct Primitives(Result<(), Diagnostic>);

impl Visit<'_> for Primitives {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprForm::Primitive { primitive, operands } = &*expr.form
            && !primitive.takes(operands.len())
            && self.0.is_ok()
        {
            let message = format!("`{primitive}` cannot take {} operands", operands.len());
            self.0 = Err(Diagnostic::error(expr.span, message));
        }
        walk_expr(self, expr);
    }
}

#[derive(Default)]
struct Names {
    globals: FxHashSet<Symbol>,
    bound: FxHashSet<Name>,
    in_scope: FxHashSet<Name>,
    /// The first thing found wrong.
    complaint: Option<Diagnostic>,
}

impl Visit<'_> for Names {
    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::Variable { name } => self.mention_global(*name, expr.span),
            ExprForm::Local { name } => {
                let is_visible = self.in_scope.contains(name);
                self.require(is_visible, expr.span, || format!("{name} is not in scope"));
            }
            ExprForm::Lambda { parameters, body } => self.within(parameters, body),
            ExprForm::Let { bindings, body } => {
                bindings.iter().for_each(|(_, value)| self.visit_expr(value));
                self.within(bindings.iter().map(|(name, _)| name), body);
            }
            ExprForm::Block { items } => {
                let names: Vec<_> = items.iter().filter_map(|item| self.item(item)).collect();
                names.iter().for_each(|name| _ = self.in_scope.remove(name));
            }
            ExprForm::Declare { .. } => {
                self.require(false, expr.span, || "this must be an item of a block".to_owned());
            }
            _ => walk_expr(self, expr),
        }
    }
}

impl Names {
    /// Gives the variable that it declares.
    fn item(&mut self, item: &Expr) -> Option<Name> {
        let ExprForm::Declare { name, value } = &*item.form else {
            self.visit_expr(item);
            return None;
        };
        self.visit_expr(value);
        Some(self.bind(*name, item.span))
    }

    fn within<'a>(&mut self, binders: impl IntoIterator<Item = &'a Identifier>, body: &Expr) {
        let bind = |binder: &Identifier| match *binder.form {
            IdentifierForm::Unique { name } => Some(self.bind(name, body.span)),
            IdentifierForm::Word { .. } => None,
        };
        let names: Vec<_> = binders.into_iter().filter_map(bind).collect();
        self.visit_expr(body);
        names.iter().for_each(|name| _ = self.in_scope.remove(name));
    }

    fn bind(&mut self, name: Name, span: Span) -> Name {
        let is_new = self.bound.insert(name);
        self.require(is_new, span, || format!("{name} is bound twice"));
        self.in_scope.insert(name);
        name
    }

    fn mention_global(&mut self, name: Symbol, span: Span) {
        self.require(self.globals.contains(&name), span, || format!("`{name}` is not defined"));
    }

    fn require(&mut self, holds: bool, span: Span, message: impl FnOnce() -> String) {
        if !holds && self.complaint.is_none() {
            self.complaint = Some(Diagnostic::error(span, message()));
        }
    }
}
