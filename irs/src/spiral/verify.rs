//! The invariants of Spiral's IRs from `bound` on that their types cannot hold:
//!
//! - a variable is bound once, and is used only in its scope;
//! - primitives get the right number of operands.

use super::any::{Expr, ExprForm, Program, Statement, StatementForm, Visit, walk_expr};
use super::key::Key;
use nanopass::{Diagnostic, Span, Syntax};
use rustc_hash::FxHashMap;

/// Verifies a program in `bound`, or in any later IR of Spiral.
pub fn verify(program: &impl Syntax) -> Result<(), Diagnostic> {
    let program = Program::of(program)?;
    let mut verifier = Verifier::default();
    let modules = program.modules.iter().flat_map(|module| &module.body);
    modules.chain(&program.body).for_each(|statement| verifier.visit_statement(statement));
    verifier.complaint.map_or(Ok(()), Err)
}

#[derive(Default)]
struct Verifier {
    /// Every variable so far, and whether it is still in scope.
    is_in_scope: FxHashMap<Key, bool>,
    /// The variables in scope, the innermost last.
    stack: Vec<Key>,
    /// The first thing found wrong.
    complaint: Option<Diagnostic>,
}

impl Verifier {
    fn complain(&mut self, span: Span, message: String) {
        self.complaint.get_or_insert_with(|| Diagnostic::error(span, message));
    }

    fn bind(&mut self, name: Key, span: Span) {
        self.stack.push(name);
        if self.is_in_scope.insert(name, true).is_some() {
            self.complain(span, format!("{} is bound twice", name.to_term()));
        }
    }

    fn nested(&mut self, check: impl FnOnce(&mut Self)) {
        let outer = self.stack.len();
        check(self);
        self.is_in_scope.extend(self.stack.drain(outer..).map(|name| (name, false)));
    }

    fn abstraction(&mut self, parameters: &[Key], body: &Expr) {
        self.nested(|this| {
            parameters.iter().for_each(|&name| this.bind(name, body.span));
            this.visit_expr(body);
        });
    }
}

impl Visit<'_> for Verifier {
    fn visit_statement(&mut self, statement: &Statement) {
        match &*statement.form {
            StatementForm::Evaluate { value } => self.visit_expr(value),
            StatementForm::Var { name, value } => {
                self.visit_expr(value);
                self.bind(*name, statement.span);
            }
            StatementForm::Group { functions } => {
                functions.iter().for_each(|each| self.bind(each.name, each.span));
                functions.iter().for_each(|each| self.abstraction(&each.parameters, &each.body));
            }
            _ => self.complain(statement.span, "names are not yet bound here".to_owned()),
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        let span = expr.span;
        self.nested(|this| match &*expr.form {
            ExprForm::Variable { name } if this.is_in_scope.get(name) != Some(&true) => {
                this.complain(span, format!("{} is not in scope", name.to_term()));
            }
            ExprForm::Primitive { primitive, operands } if !primitive.takes(operands.len()) => {
                this.complain(
                    span,
                    format!("`{primitive}` cannot take {} operands", operands.len()),
                );
            }
            ExprForm::Lambda { parameters, body } => this.abstraction(parameters, body),
            ExprForm::Let { variables, body } => {
                for (name, value) in variables {
                    this.visit_expr(value);
                    this.bind(*name, span);
                }
                this.visit_expr(body);
            }
            ExprForm::Do { variables, until, result, body } => {
                variables.iter().for_each(|(_, first, _)| this.visit_expr(first));
                variables.iter().for_each(|&(name, ..)| this.bind(name, span));
                let nexts = variables.iter().map(|(.., next)| next);
                nexts.chain([until, result, body]).for_each(|part| this.visit_expr(part));
            }
            _ => walk_expr(this, expr),
        });
    }
}
