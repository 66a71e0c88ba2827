//! The invariants of the IRs from `core` to `blocks` that their types cannot hold:
//!
//! - a variable is used only in its scope, and a closure does not assign to one that it captures;
//! - a declaration is an item of a block;
//! - every address, global and label that is named exists, and none is defined twice;
//! - a graph has a first block, and nothing jumps to that;
//! - operations and direct calls have the right number of operands.

use super::any::{Expr, ExprForm, Function, Program};
use crate::Operation;
use crate::symbols::Symbols;
use nanopass::{AnyName, Diagnostic, Node, Syntax, widen_once};
use rustc_hash::FxHashSet;

type Checked = Result<(), Diagnostic>;

/// Verifies a program whose variables are declared.
pub fn verify_scopes(program: &impl Syntax) -> Checked {
    verify(&*widen_once(program)?, nanopass::verify_scopes)
}

/// Verifies a program whose variables are declared, each under a name of its own.
pub fn verify_unique_names(program: &impl Syntax) -> Checked {
    verify(&*widen_once(program)?, nanopass::verify_unique_names)
}

/// Verifies a program in which assigning to a variable brings it into being.
pub fn verify_assignments(program: &impl Syntax) -> Checked {
    verify(&*widen_once(program)?, |function| {
        let mut scopes = function.scopes();
        let assigned: FxHashSet<AnyName> = scopes.assigned();
        scopes.uses.retain(|each| !assigned.contains(&each.name));
        scopes.check_unique().and(scopes.check_bound())
    })
}

fn verify(program: &Program, check_variables: fn(&Function) -> Checked) -> Checked {
    let mut functions: Vec<_> =
        program.functions.iter().map(|it| (it.name, it.parameters.len())).collect();
    program.walk(|expr: &Expr| {
        if let ExprForm::Code { name, parameters, .. } = &*expr.form {
            functions.push((*name, parameters.len()));
        }
    });
    let symbols = Symbols::collect(&program.statics, functions)
        .map_err(|message| Diagnostic::error(program.span, message))?;
    program.functions.iter().try_for_each(|function| {
        let checked = check_variables(function).and(function.check_each(|it| check(it, &symbols)));
        checked.map_err(|error| {
            Diagnostic::error(error.span(), format!("in `{}`: {error}", function.name))
        })
    })
}

/// Checks one node, apart from its children.
fn check(expr: &Expr, symbols: &Symbols) -> Result<(), String> {
    use ExprForm::*;
    match &*expr.form {
        Lambda { name, .. } | Closure { name, .. } => {
            let scopes = expr.scopes();
            let mut outer = scopes
                .uses
                .iter()
                .filter(|it| it.binding.is_none() || it.name == AnyName::Unique(*name));
            outer.find(|it| it.is_assignment).map_or(Ok(()), |it| {
                Err(format!("{} is captured, so it cannot be assigned", it.name))
            })
        }
        Address { name } => symbols.check_address(*name),
        Primitive { operation: Operation::Call, .. } => {
            Err("a call is a form of its own, not a primitive".to_owned())
        }
        Primitive { operation, operands } => symbols.check_operation(*operation, operands.len()),
        Call { function, arguments } | TailCall { function, arguments }
            if let Address { name } = *function.form =>
        {
            symbols.check_call(name, arguments.len())
        }
        AssignAll { variables, values } if variables.len() != values.len() => {
            Err("an `assign-all` needs one value for each variable".to_owned())
        }
        Graph { blocks } => {
            let entry = blocks.first().and_then(Expr::own_label).ok_or("there are no blocks")?;
            let is_target = expr
                .scopes()
                .bindings
                .iter()
                .any(|it| it.is_read && it.name == AnyName::Unique(entry));
            if is_target { Err(format!("nothing may jump to the entry, {entry}")) } else { Ok(()) }
        }
        _ => Ok(()),
    }
}
