//! The typing rules of statements.

use super::export::placeholder;
use super::pointers::unmarked;
use super::table::{Key, Scheme};
use super::{Inferrer, Role};
use nanopass::{Diagnostic, Name, Span, Syntax};
use splc_irs::spl::inferred::{Expr, ExprForm, Place, Statement};
use splc_irs::spl::names::LIBRARY_PREFIX;
use splc_irs::spl::{Constructor, grouped};

impl Inferrer {
    pub(super) fn statement(&mut self, statement: grouped::Statement) -> Statement {
        use grouped::StatementForm::*;
        let mut typed = match *statement.form {
            Block { statements } => {
                Statement::block(statements.into_iter().map(|each| self.statement(each)).collect())
            }
            Declare { name, annotation, value } => {
                let (value, type_) = self.initialiser(annotation.as_ref(), value);
                self.declare(name, Scheme::monomorphic(type_));
                Statement::declare(name, value)
            }
            Reserve { name, annotation } => {
                let type_ = self.reserved(annotation.as_ref());
                self.declare(name, Scheme::monomorphic(type_));
                Statement::reserve(name)
            }
            Delete { pointer } => self.delete(pointer),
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
        typed.inherit_span(statement.span);
        typed
    }

    pub(super) fn declare(&mut self, name: Name, scheme: Scheme) {
        self.current.locals.push((name, placeholder(scheme.type_)));
        self.locals.insert(name, scheme);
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
        let (target, type_) = self.expr(target);
        let Expr { span, form } = unmarked(target);
        let problem = match *form {
            ExprForm::Local { name } => return Some((Place::local_place(name).at(span), type_)),
            ExprForm::ReadGlobal { name } => {
                return Some((Place::global_place(name).at(span), type_));
            }
            ExprForm::Select { record, field } => {
                return Some((Place::field_place(record, field).at(span), type_));
            }
            ExprForm::Load { pointer, offset } => {
                return Some((Place::memory_place(pointer, offset).at(span), type_));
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
pub(super) fn has_return(statement: &grouped::Statement) -> bool {
    use grouped::StatementForm::*;
    match &*statement.form {
        Return { .. } => true,
        Block { statements } => statements.iter().rev().any(has_return),
        If { then, otherwise, .. } => has_return(then) || has_return(otherwise),
        While { body, .. } => has_return(body),
        _ => false,
    }
}
