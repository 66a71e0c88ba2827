use crate::Warnings;
use nanopass::{Node, pass};
use rustc_hash::FxHashSet;
use splc_irs::lang0::listless::{Expr, ExprForm, Program};

/// Warns of variables from `let` that are never read, unless a macro has bound them.
#[pass]
pub(super) fn warn_unread_bindings(program: &mut Program, warnings: &Warnings) {
    // A macro may have copied the code.
    let mut reported = FxHashSet::default();
    for binding in program.scopes().unread() {
        let (name, span) = (binding.name.text(), binding.span());
        let is_let =
            binding.owner().is_some_and(|it: &Expr| matches!(*it.form, ExprForm::Let { .. }));
        // A name that comes out of a macro has the span of more than itself.
        if is_let && span.bytes().len() == name.as_str().len() && reported.insert(span) {
            warnings.unread(name, span);
        }
    }
}
