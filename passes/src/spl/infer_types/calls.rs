//! The typing rules of functions and calls.

use super::export::placeholder;
use super::table::{Key, Shape};
use super::{Inferrer, MAX_COPIES, Role};
use crate::spl::support::notation::count;
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::spl::inferred::{Expr, ExprForm};
use splc_irs::spl::{Constructor, grouped};

/// Some arguments, and their types.
pub(super) type Arguments = (Vec<Expr>, Vec<Key>);

impl Inferrer {
    /// The type of a function. Currying it is all that partial application takes.
    pub(super) fn function_type(&mut self, parameters: &[Key], result: Key, span: Span) -> Key {
        if parameters.is_empty() || !self.rules().is_curried {
            return self.construct(Constructor::Function, &[parameters, &[result]].concat(), span);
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
        // A method that comes in a later group. `regroup` will try again.
        let Some(scheme) = self.schemes.get(&name) else {
            return (Expr::invalid(), self.invalid());
        };
        let (type_, variables) = self.table.instantiate(scheme);
        if self.recursion.generic.contains(&name) {
            self.recursion.instances.extend(&variables);
        }
        (Expr::reference(name, variables.into_iter().map(placeholder).collect()).at(span), type_)
    }

    pub(super) fn call(
        &mut self,
        function: grouped::Expr,
        arguments: Vec<grouped::Expr>,
        span: Span,
    ) -> (Expr, Key) {
        if let grouped::ExprForm::Arrow { pointer, member } = *function.form {
            return self.arrow_call(pointer, member, function.span, arguments, span);
        }
        // The callee's variables come last, so that they rank above all that they are bound to.
        let (arguments, function) = (self.arguments(arguments), self.expr(function));
        let ExprForm::Reference { name, .. } = *function.0.form else {
            return self.call_value(function, arguments, span);
        };
        let (given, errors) = (arguments.0.len(), self.errors.len());
        let (call, mut result) = self.call_value(function, arguments, span);
        if self.errors.len() > errors
            && let Some(note) = self.monomorphic_rule(name)
        {
            self.errors[errors].0.notes.push(note);
        }
        // The function that is left over comes from here, so that an error can blame this call.
        if self.arities.get(&name).is_some_and(|&wanted| given < wanted)
            && let Shape::Constructed(Constructor::Function, parts) = self.table.shape(result)
        {
            self.partial_calls.insert(span, (name, given));
            result = self.construct(Constructor::Function, &parts, span);
        }
        (call, result)
    }

    pub(super) fn arguments(&mut self, arguments: Vec<grouped::Expr>) -> Arguments {
        arguments.into_iter().map(|argument| self.expr(argument)).unzip()
    }

    pub(super) fn call_value(
        &mut self,
        (function, type_): (Expr, Key),
        arguments: Arguments,
        span: Span,
    ) -> (Expr, Key) {
        let result = self.result(type_, function.span, &arguments);
        let result = result.unwrap_or_else(|| self.refuse_call(type_, arguments.0.len(), 0, span));
        (Expr::call(function, arguments.0), result)
    }

    /// Gives the method, all of its arguments, and the type of its result.
    pub(super) fn method_call(
        &mut self,
        name: Symbol,
        receiver: (Expr, Key),
        arguments: Vec<grouped::Expr>,
        span: Span,
    ) -> (Expr, Vec<Expr>, Key) {
        let mut all: Arguments = [receiver].into_iter().unzip();
        all.extend(arguments.into_iter().map(|argument| self.expr(argument)));
        let (method, type_) = self.function(name, span);
        let result = self.result(type_, span, &all);
        let result = result.unwrap_or_else(|| self.refuse_call(type_, all.0.len(), 1, span));
        (method, all.0, result)
    }

    /// The result of `callee`, unless it cannot take this number of arguments.
    fn result(&mut self, callee: Key, span: Span, (arguments, types): &Arguments) -> Option<Key> {
        if arguments.is_empty() || !self.rules().is_curried {
            return self.apply(callee, arguments, types, span);
        }
        let mut singles = arguments.chunks(1).zip(types.chunks(1));
        singles
            .try_fold(callee, |callee, (argument, type_)| self.apply(callee, argument, type_, span))
    }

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

    /// Of the `given` arguments, the first `hidden` are not written in the source.
    fn refuse_call(&mut self, callee: Key, given: usize, hidden: usize, span: Span) -> Key {
        let [text] = self.describe([callee]);
        let mut error = match self.arity(callee).map(|arity| arity.checked_sub(hidden)) {
            None => Diagnostic::error(span, format!("expected a function, but found `{text}`")),
            Some(None) => Diagnostic::error(span, "this method has no parameter for its object"),
            Some(Some(arity)) => {
                let (wanted, given) = (count(arity, "argument"), given - hidden);
                Diagnostic::error(span, format!("this function takes {wanted}, but gets {given}"))
                    .with_note(format!("its type is `{text}`"))
            }
        };
        let origin = self.table.origin(callee);
        if !origin.is_none() {
            error = error.with_label(origin, "its type comes from here");
        }
        self.report(error);
        self.invalid()
    }

    /// The most arguments that one call of a `type_` can have, if it is a function.
    fn arity(&mut self, type_: Key) -> Option<usize> {
        match self.table.shape(type_) {
            Shape::Constructed(Constructor::Function, parts) => match parts.as_slice() {
                &[_, result] if self.rules().is_curried => {
                    Some(1 + self.arity(result).unwrap_or(0))
                }
                _ => Some(parts.len() - 1),
            },
            _ => None,
        }
    }
}
