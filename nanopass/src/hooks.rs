//! How `verify with` and `run with` reach the languages that inherit them.

use crate::{Diagnostic, Ending, Input, Outcome, Syntax, widen, widen_once};
use std::rc::Rc;

/// Implemented by the root of a union, for the root of each of its members.
#[diagnostic::on_unimplemented(
    message = "this language is run or verified in a union that does not list it",
    label = "the interpreter would lack its forms",
    note = "add it to the list after `unites`, or give it a `run with` and a `verify with` of its own"
)]
pub trait Unites<Member>: Syntax + 'static {}

/// Runs a program of any language with an interpreter that is written for a union.
///
/// The run gets stuck if the program has a form that the union lacks.
pub fn run_widened<Union: Syntax>(
    program: &impl Syntax,
    input: &Input,
    run: impl FnOnce(&Union, &Input) -> Outcome,
) -> Outcome {
    match widen(program) {
        Ok(program) => run(&program, input),
        Err(error) => Outcome { output: Vec::new(), ending: Ending::Stuck(error.message) },
    }
}

/// The program in a union that is known to have its forms.
pub fn united<Member: Syntax, Union: Unites<Member>>(member: &Member) -> Rc<Union> {
    widen_once(member).unwrap_or_else(|error| panic!("the union does not hold its member: {error}"))
}

/// A parent's function, and the program of a child, which the function takes only if it is generic.
///
/// A method call prefers `Hook` to `&Hook`. So the traits below call the function if its type allows
/// that, and give `None` if not, where a plain call would be a compile error.
pub struct Hook<'a, Function, Program>(pub Function, pub &'a Program);

/// See [`Hook`].
pub trait TryVerify: Sized {
    /// Calls the verifier.
    fn try_verify(self) -> Option<Result<(), Diagnostic>> {
        None
    }
}

impl<F, P> TryVerify for &Hook<'_, F, P> {}

impl<F: Fn(&P) -> Result<(), Diagnostic>, P> TryVerify for Hook<'_, F, P> {
    fn try_verify(self) -> Option<Result<(), Diagnostic>> {
        Some(self.0(self.1))
    }
}

/// See [`Hook`].
pub trait TryRun: Sized {
    /// Calls the interpreter.
    fn try_run(self, _input: &Input) -> Option<Outcome> {
        None
    }
}

impl<F, P> TryRun for &Hook<'_, F, P> {}

impl<F: Fn(&P, &Input) -> Outcome, P> TryRun for Hook<'_, F, P> {
    fn try_run(self, input: &Input) -> Option<Outcome> {
        Some(self.0(self.1, input))
    }
}
