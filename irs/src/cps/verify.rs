//! The invariants of Spine that its types cannot hold:
//!
//! - each variable and continuation is bound once, and used only in its scope;
//! - a continuation gets as many values as it takes: one from a call, and none from a branch;
//! - every address and global that is named exists;
//! - operations and direct calls have the right number of operands.

use super::any::{Atom, AtomForm, Binding, Function, Program, Term, TermForm};
use crate::Operation;
use crate::symbols::Symbols;
use nanopass::{Diagnostic, Name, Node, Syntax, widen_once};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) fn verify(program: &impl Syntax) -> Result<(), Diagnostic> {
    let program: Rc<Program> = widen_once(program)?;
    let signatures = program.functions.iter().map(|it| (it.name, it.parameters.len()));
    let symbols = Symbols::collect(&program.statics, signatures)
        .map_err(|message| Diagnostic::error(program.span, message))?;
    program.functions.iter().try_for_each(|function| {
        check_function(function, &symbols).map_err(|error| {
            Diagnostic::error(error.span(), format!("in `{}`: {error}", function.name))
        })
    })
}

fn check_function(function: &Function, symbols: &Symbols) -> Result<(), Diagnostic> {
    nanopass::verify_unique_names(function)?;
    let mut arities = FxHashMap::from_iter([(function.returns, 1)]);
    function.check_each(|term: &Term| check_term(term, &mut arities, symbols))?;
    function.check_each(|binding: &Binding| match binding.operation {
        Operation::Call => Err("a call is a term, not a binding".to_owned()),
        operation => symbols.check_operation(operation, binding.operands.len()),
    })?;
    function.check_each(|atom: &Atom| match *atom.form {
        AtomForm::Address { name } => symbols.check_address(name),
        _ => Ok(()),
    })
}

/// A term is met before those in it, so `arities` has every continuation that is in scope.
fn check_term(
    term: &Term,
    arities: &mut FxHashMap<Name, usize>,
    symbols: &Symbols,
) -> Result<(), String> {
    let pass = |continuation: &Name, values: usize| match arities[continuation] {
        arity if arity == values => Ok(()),
        arity => Err(format!("{continuation} takes {arity} values, but gets {values}")),
    };
    match &*term.form {
        TermForm::Let { .. } => {}
        TermForm::LetCont { continuations, .. } => {
            arities.extend(continuations.iter().map(|it| (it.name, it.parameters.len())));
        }
        TermForm::LetFun { returns, .. } => _ = arities.insert(*returns, 1),
        TermForm::Call { function, continuation, arguments } => {
            if let AtomForm::Address { name } = *function.form {
                symbols.check_call(name, arguments.len())?;
            }
            pass(continuation, 1)?;
        }
        TermForm::Apply { continuation, .. } => pass(continuation, 1)?,
        TermForm::Cont { continuation, arguments } => pass(continuation, arguments.len())?,
        TermForm::Branch { then, otherwise, .. } => pass(then, 0).and(pass(otherwise, 0))?,
    }
    Ok(())
}
