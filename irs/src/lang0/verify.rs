//! The invariants of lang0's IRs that their types cannot hold.

use super::any::{Expr, ExprForm, Program, Statement, StatementForm};
use nanopass::{Diagnostic, Node, Symbol, Syntax, verify_unique_names, widen_once};
use rustc_hash::FxHashSet;

/// Checks that each primitive has the right number of operands.
pub fn verify_primitives(program: &impl Syntax) -> Result<(), Diagnostic> {
    widen_once::<Program>(program)?.check_each(check_primitive)
}

/// Checks the primitives, that no name is bound twice, and that each is used only in its scope.
pub fn verify_names(program: &impl Syntax) -> Result<(), Diagnostic> {
    verify_unique_names(program)?;
    let (program, mut globals) = (widen_once::<Program>(program)?, FxHashSet::default());
    program.check_each(|statement: &Statement| match statement.definition() {
        Some((name, _)) if !globals.insert(name) => Err(format!("`{name}` is defined twice")),
        _ => Ok(()),
    })?;
    let check_global = |name: Symbol| match globals.contains(&name) {
        true => Ok(()),
        false => Err(format!("`{name}` is not defined")),
    };
    program.check_each(|statement: &Statement| match *statement.form {
        StatementForm::Assign { name, .. } => check_global(name),
        _ => Ok(()),
    })?;
    program.check_each(|expr: &Expr| match *expr.form {
        ExprForm::Global { name } => check_global(name),
        _ => check_primitive(expr),
    })
}

fn check_primitive(expr: &Expr) -> Result<(), String> {
    let ExprForm::Primitive { primitive, operands } = &*expr.form else { return Ok(()) };
    primitive.check_operands(operands.len())
}
