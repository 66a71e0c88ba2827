//! The invariants of Spiral's IRs from `bound` on that their types cannot hold:
//!
//! - a variable is bound once, and is used only in its scope;
//! - primitives get the right number of operands.

use super::any::{Expr, ExprForm, Program};
use nanopass::{Diagnostic, Node, Syntax, verify_unique_names, widen_once};

/// Verifies a program in `bound`, or in any later IR of Spiral.
pub fn verify(program: &impl Syntax) -> Result<(), Diagnostic> {
    let program = &*widen_once::<Program>(program)?;
    verify_unique_names(program)?;
    program.check_each(|expr: &Expr| match &*expr.form {
        ExprForm::Primitive { primitive, operands } => primitive.check_operands(operands.len()),
        _ => Ok(()),
    })
}
