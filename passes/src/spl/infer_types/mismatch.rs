//! Requires two types to be equal, and explains why if they are not.

use super::Inferrer;
use super::export::Exporter;
use super::table::{Clash, Key, Shape};
use crate::spl::support::foreign_words::foreign_type;
use crate::spl::support::notation::{BASIC_TYPES, Notation, suggest};
use crate::spl::support::partial_calls::too_few_arguments;
use nanopass::{Diagnostic, Span};
use splc_irs::spl::{Constructor, Field};
use std::fmt;

/// Describing a type takes time in proportion to it, so only this many errors are kept.
pub(super) const MAX_ERRORS: usize = 200;

/// What an expression is there for.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Argument,
    Assigned,
    Callee,
    Condition,
    Initialised,
    Initialiser,
    Item,
    Operand(&'static str),
    Receiver,
    Record(Field),
    Result,
    Tail,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Role::Argument => write!(f, "this argument"),
            Role::Assigned => write!(f, "the value assigned"),
            Role::Callee => write!(f, "what is called"),
            Role::Condition => write!(f, "this condition"),
            Role::Initialiser => write!(f, "this initial value"),
            Role::Initialised => write!(f, "the result of `__init__`"),
            Role::Receiver => write!(f, "what comes before `->`"),
            Role::Item => write!(f, "this item"),
            Role::Operand(operator) => write!(f, "this operand of `{operator}`"),
            Role::Record(field) => write!(f, "what comes before `.{field}`"),
            Role::Result => write!(f, "the value returned"),
            Role::Tail => write!(f, "the rest of the list"),
        }
    }
}

impl Inferrer {
    /// Unifies the type `found` of the expression at `span` with the one `expected` of it.
    pub(super) fn expect(&mut self, expected: Key, found: Key, span: Span, role: Role) -> bool {
        let Err(clash) = self.table.unify(expected, found) else { return true };
        if self.errors.len() < MAX_ERRORS {
            let error = match clash {
                Clash::Different { expected, found }
                    if self.report_foreign_type(expected) || self.report_foreign_type(found) =>
                {
                    return false;
                }
                Clash::Different { expected, found }
                    if let Some(call) =
                        self.partial_call(found).or(self.partial_call(expected)) =>
                {
                    call
                }
                Clash::Different { expected: ours, found: theirs } => {
                    self.mismatch([expected, found, ours, theirs], span, role)
                }
                Clash::Infinite { variable, within } => {
                    let [variable, within] = self.describe([variable, within]);
                    Diagnostic::error(span, "this would need an infinite type")
                        .with_remark(format!("`{variable}` would have to be `{within}`"))
                }
            };
            let advice = self.advice(role, found);
            self.report(advice.into_iter().fold(error, Diagnostic::with_note));
        }
        false
    }

    /// Reports a variable such as `int`, which is a type elsewhere. It is blamed where it is written,
    /// so that all the errors that it causes are one.
    pub(super) fn report_foreign_type(&mut self, type_: Key) -> bool {
        let Shape::Rigid { name, .. } = self.table.shape(type_) else { return false };
        let Some((message, advice)) = foreign_type(name, self.dialect) else { return false };
        let error = Diagnostic::error(self.table.origin(type_), message).with_remark(advice);
        self.report(error);
        true
    }

    /// The error, if `type_` is what a call with too few arguments has left over.
    fn partial_call(&mut self, type_: Key) -> Option<Diagnostic> {
        let span = self.table.origin(type_);
        let &(function, given) = self.partial_calls.get(&span)?;
        Some(too_few_arguments(function, span, self.arities[&function], given))
    }

    /// For the mismatches that come from the rules of other languages.
    fn advice(&mut self, role: Role, found: Key) -> Option<&'static str> {
        use Constructor::*;
        let Shape::Constructed(constructor, parts) = self.table.shape(found) else { return None };
        Some(match (role, constructor) {
            (Role::Condition | Role::Operand("!" | "&&" | "||"), Int) => {
                "a number is not a truth value; compare it, as in `n != 0`"
            }
            (Role::Condition | Role::Operand("!" | "&&" | "||"), List) => {
                "a list is not a truth value; ask `isEmpty(xs)`"
            }
            (Role::Operand("&" | "|"), Bool) => "truth values are joined by `&&` and `||`",
            (Role::Tail, Int | Bool | Char | Tuple) => {
                "`:` puts an item before a list, so a chain of them ends in `[]`"
            }
            (Role::Operand(_) | Role::Condition | Role::Record(_), Function)
                if parts.len() == 1 =>
            {
                "to call a function without parameters, write `()` after it"
            }
            _ => return None,
        })
    }

    /// The text of some types, in which equal names are equal variables.
    pub(super) fn describe<const N: usize>(&mut self, keys: [Key; N]) -> [String; N] {
        let mut exporter = Exporter::new(&mut self.table);
        let types = keys.map(|key| exporter.export(key));
        let mut notation = Notation::new(self.dialect);
        for (variable, name) in (0..).zip(exporter.variables) {
            name.into_iter().for_each(|name| notation.name(variable, name.as_str()));
        }
        types.map(|type_| notation.write(&type_))
    }

    /// `keys` are the expected and the found type, and then the parts of each that differ.
    fn mismatch(&mut self, keys: [Key; 4], span: Span, role: Role) -> Diagnostic {
        let [expected, found, expected_part, found_part] = self.describe(keys);
        let mut error =
            Diagnostic::error(span, format!("expected `{expected}`, but found `{found}`"))
                .with_remark(format!("{role} has type `{found}`"));
        let reasons = [
            (keys[2], format!("`{expected_part}` is expected because of this")),
            (keys[3], format!("`{found_part}` comes from here")),
        ];
        for (key, reason) in reasons {
            let origin = self.table.origin(key);
            if let Shape::Rigid { name, owner } = self.table.shape(key) {
                let note =
                    format!("as it is annotated, `{owner}` must work whatever type `{name}` is");
                let hint = Diagnostic::error(origin, "").with_remark(reason);
                let hint = suggest(hint, name.as_str(), BASIC_TYPES);
                error.labels.extend(hint.labels);
                error = error.with_note(note);
            } else if !origin.is_none() && origin != span {
                error = error.with_label(origin, reason);
            }
        }
        error
    }
}
