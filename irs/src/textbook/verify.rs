//! The interpreter finds a variable by its name, so it is here that frames are checked:
//!
//! - the parameters are where a caller pushes them;
//! - every local has a slot, and those lie side by side above `MP`.

use super::framed::{Function, Program, Statement, StatementForm};
use super::{FIRST_LOCAL, LAST_ARGUMENT};
use crate::middle::verify_unique_names;
use nanopass::{Diagnostic, Node};
use rustc_hash::FxHashSet;

pub(super) fn frames(program: &Program) -> Result<(), Diagnostic> {
    verify_unique_names(program)?;
    program.functions.iter().try_for_each(|function| {
        frame(function).map_err(|problem| {
            Diagnostic::error(function.span, format!("in `{}`: {problem}", function.name))
        })
    })
}

fn frame(function: &Function) -> Result<(), String> {
    let mut slots = function.frame.iter();
    let first_argument = LAST_ARGUMENT + 1 - function.parameters.len() as i32;
    for (&name, offset) in function.parameters.iter().zip(first_argument..) {
        if slots.next().is_none_or(|slot| (slot.name, slot.offset) != (name, offset)) {
            return Err(format!("the parameter {name} must be at {offset}"));
        }
    }
    let mut locals = FxHashSet::default();
    for (slot, offset) in slots.zip(FIRST_LOCAL..) {
        if slot.offset != offset || !locals.insert(slot.name) {
            return Err(format!("{} must have one slot, at {offset}", slot.name));
        }
    }
    let mut homeless = None;
    function.walk(|statement: &Statement| match *statement.form {
        StatementForm::Declare { name, .. } if !locals.contains(&name) => homeless = Some(name),
        _ => {}
    });
    homeless.map_or(Ok(()), |name| Err(format!("{name} has no slot")))
}
