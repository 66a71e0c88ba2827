//! The typing rules of statements.

use super::export::placeholder;
use super::table::Key;
use super::{Inferrer, Role};
use nanopass::{Diagnostic, Span};
use splc_irs::spl::inferred::{Expr, ExprForm, Place, Statement};
use splc_irs::spl::{Constructor, LIBRARY_PREFIX, grouped};

impl Inferrer {
    pub(super) fn statement(&mut self, statement: grouped::Statement) -> Statement {
        use grouped::StatementForm::*;
        let typed = match *statement.form {
            Block { statements } => {
                Statement::block(statements.into_iter().map(|each| self.statement(each)).collect())
            }
            Declare { name, annotation, value } => {
                let (value, type_) = self.initialiser(annotation.as_ref(), value);
                self.locals.insert(name, type_);
                self.current.locals.push((name, placeholder(type_)));
                Statement::declare(name, value)
            }
            Assign { target, value } => match self.place(target) {
                Some((target, type_)) => {
                    Statement::assign(target, self.check(value, type_, Role::Assigned))
                }
                None => self.discard(value),
            },
            Evaluate { value } => self.discard(value),
            If { test, then, otherwise } => Statement::if_(
                self.condition(test),
                self.statement(then),
                self.statement(otherwise),
            ),
            While { test, body } => Statement::while_(self.condition(test), self.statement(body)),
            Return { value } => {
                let result = self.current.result.unwrap_or_else(|| self.invalid());
                Statement::return_(self.check(value, result, Role::Result))
            }
        };
        typed.at(statement.span)
    }

    fn discard(&mut self, value: grouped::Expr) -> Statement {
        let (value, type_) = self.expr(value);
        Statement::discard(placeholder(type_), value)
    }

    fn condition(&mut self, test: grouped::Expr) -> Expr {
        let boolean = self.construct(Constructor::Bool, &[], Span::NONE);
        self.check(test, boolean, Role::Condition)
    }

    /// The place that `target` stands for, and its type, unless it is no place.
    fn place(&mut self, target: grouped::Expr) -> Option<(Place, Key)> {
        let (Expr { span, form }, type_) = self.expr(target);
        let problem = match *form {
            ExprForm::Local { name } => return Some((Place::local_place(name).at(span), type_)),
            ExprForm::ReadGlobal { name } => {
                return Some((Place::global_place(name).at(span), type_));
            }
            ExprForm::Select { record, field } => {
                return Some((Place::field_place(record, field).at(span), type_));
            }
            ExprForm::Invalid => return None,
            ExprForm::Reference { name, .. } => {
                let name = name.as_str().trim_start_matches(LIBRARY_PREFIX);
                format!("`{name}` is a function, so it cannot be assigned to")
            }
            _ => "this is a temporary value, so it cannot be assigned to".to_owned(),
        };
        self.report(Diagnostic::error(span, problem));
        None
    }
}

/// Whether there is a `return` anywhere in `statement`.
pub fn has_return(statement: &grouped::Statement) -> bool {
    use grouped::StatementForm::*;
    match &*statement.form {
        Return { .. } => true,
        Block { statements } => statements.iter().rev().any(has_return),
        If { then, otherwise, .. } => has_return(then) || has_return(otherwise),
        While { body, .. } => has_return(body),
        _ => false,
    }
}
