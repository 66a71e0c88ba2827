//! The invariants of the dynamic IRs that their types cannot hold:
//!
//! - a variable is used only in its scope, and is bound once in its function;
//! - what binds variables for later is an item of a block;
//! - every global and function that is named exists, and none is defined twice;
//! - primitives and invoked functions get the right number of operands.

use super::any::{Expr, ExprForm, Program};
use nanopass::{Diagnostic, Node, Symbol, Syntax, verify_unique_names, widen_once};
use rustc_hash::FxHashMap;

/// The number of parameters of each function. A global has none.
type Arities = FxHashMap<Symbol, Option<usize>>;

/// Verifies a program in any IR of this family, or in one that has no forms beyond theirs.
pub fn verify(program: &impl Syntax) -> Result<(), Diagnostic> {
    let (program, mut arities) = (widen_once::<Program>(program)?, Arities::default());
    let functions = program.functions.iter().map(|each| (each.name, Some(each.parameters.len())));
    for (name, arity) in program.globals.iter().map(|&name| (name, None)).chain(functions) {
        if arities.insert(name, arity).is_some() {
            return Err(Diagnostic::error(program.span, format!("`{name}` is defined twice")));
        }
    }
    program.functions.iter().try_for_each(verify_unique_names)?;
    verify_unique_names(&program.body)?;
    program.check_each(|expr: &Expr| check(&expr.form, &arities))
}

/// Checks one node, apart from its children.
fn check(form: &ExprForm, arities: &Arities) -> Result<(), String> {
    use ExprForm::*;
    let check_code = |code: &Symbol| match arities.get(code) {
        Some(Some(1..)) => Ok(()),
        _ => Err(format!("`{code}` cannot take a closure")),
    };
    match form {
        Closures { closures } => closures.iter().try_for_each(|closure| check_code(&closure.code)),
        Captured { code, .. } => check_code(code),
        Global { name } if !arities.contains_key(name) => Err(format!("`{name}` is not defined")),
        SetGlobal { name, .. } if arities.get(name) != Some(&None) => {
            Err(format!("there is no global `{name}`"))
        }
        Invoke { function, arguments } if arities.get(function) != Some(&Some(arguments.len())) => {
            Err(format!("`{function}` cannot take {} arguments", arguments.len()))
        }
        Primitive { primitive, operands } => primitive.check_operands(operands.len()),
        _ => Ok(()),
    }
}
