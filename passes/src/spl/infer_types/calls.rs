//! The typing rules of functions and calls.

use super::export::placeholder;
use super::table::{Key, Shape};
use super::{Inferrer, MAX_COPIES, Role};
use crate::spl::notation::count;
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::spl::inferred::Expr;
use splc_irs::spl::{Constructor, grouped};

impl Inferrer {
    /// The type of a function. It is curried, so that a partial application needs no rule.
    pub(super) fn function_type(&mut self, parameters: &[Key], result: Key, span: Span) -> Key {
        if parameters.is_empty() {
            return self.construct(Constructor::Function, &[result], span);
        }
        let curry =
            |result, &parameter| self.construct(Constructor::Function, &[parameter, result], span);
        parameters.iter().rfold(result, curry)
    }

    /// One use of a function.
    pub(super) fn function(&mut self, name: Symbol, span: Span) -> (Expr, Key) {
        if self.table.copied > MAX_COPIES {
            return (Expr::invalid(), self.give_up(span));
        }
        let (type_, variables) = self.table.instantiate(&self.schemes[&name]);
        (Expr::reference(name, variables.into_iter().map(placeholder).collect()), type_)
    }

    pub(super) fn call(
        &mut self,
        function: grouped::Expr,
        arguments: Vec<grouped::Expr>,
        span: Span,
    ) -> (Expr, Key) {
        // The callee's variables come last, so that they rank above all that they are bound to.
        let (arguments, types): (Vec<_>, Vec<_>) =
            arguments.into_iter().map(|each| self.expr(each)).unzip();
        let (function, whole) = self.expr(function);
        let mut type_ = Some(whole);
        if arguments.is_empty() {
            type_ = self.apply(whole, &[], &[], function.span);
        }
        for (argument, found) in arguments.chunks(1).zip(types.chunks(1)) {
            type_ = type_.and_then(|callee| self.apply(callee, argument, found, function.span));
        }
        let result =
            type_.unwrap_or_else(|| self.refuse_call(whole, function.span, arguments.len(), span));
        (Expr::call(function, arguments), result)
    }

    /// The result of `callee`, unless it cannot take this number of arguments.
    fn apply(&mut self, callee: Key, arguments: &[Expr], types: &[Key], span: Span) -> Option<Key> {
        match self.table.shape(callee) {
            Shape::Constructed(Constructor::Function, parts) if parts.len() == types.len() + 1 => {
                let mut fits = true;
                for ((argument, &found), &expected) in arguments.iter().zip(types).zip(&parts) {
                    fits &= self.expect(expected, found, argument.span, Role::Argument);
                }
                Some(if fits { parts[types.len()] } else { self.invalid() })
            }
            Shape::Constructed(Constructor::Invalid, _) => Some(callee),
            Shape::Unknown => {
                let result = self.table.unknown();
                let expected = self.function_type(types, result, span);
                Some(if self.expect(expected, callee, span, Role::Callee) {
                    result
                } else {
                    self.invalid()
                })
            }
            _ => None,
        }
    }

    fn refuse_call(&mut self, callee: Key, callee_span: Span, given: usize, span: Span) -> Key {
        let [text] = self.describe([callee]);
        let error = match self.arity(callee) {
            None => {
                Diagnostic::error(callee_span, format!("expected a function, but found `{text}`"))
            }
            Some(arity) => {
                let message =
                    format!("this function takes {}, but gets {given}", count(arity, "argument"));
                Diagnostic::error(span, message).with_note(format!("its type is `{text}`"))
            }
        };
        let origin = self.table.origin(callee);
        self.report(match origin.is_none() {
            true => error,
            false => error.with_label(origin, "its type comes from here"),
        });
        self.invalid()
    }

    /// The most arguments that one call of a `type_` can have, if it is a function.
    fn arity(&mut self, type_: Key) -> Option<usize> {
        match self.table.shape(type_) {
            Shape::Constructed(Constructor::Function, parts) => match parts.as_slice() {
                &[_, result] => Some(1 + self.arity(result).unwrap_or(0)),
                _ => Some(parts.len() - 1),
            },
            _ => None,
        }
    }
}
