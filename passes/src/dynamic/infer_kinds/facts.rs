//! What the outcome of a test says about the kinds of variables.

use nanopass::Name;
use splc_irs::dynamic::closed::{Expr, ExprForm};
use splc_irs::dynamic::{Kinds, Primitive};

/// How deep to look into a test that is made of tests.
const MAX_DEPTH: usize = 6;

/// The kinds that variables must have if `test` passes, or if it fails.
pub(super) fn facts(test: &Expr, passes: bool) -> Vec<(Name, Kinds)> {
    let mut facts = Vec::new();
    gather(test, passes, MAX_DEPTH, &mut facts);
    facts
}

fn gather(test: &Expr, passes: bool, depth: usize, facts: &mut Vec<(Name, Kinds)>) {
    let Some(depth) = depth.checked_sub(1) else { return };
    let either = |kinds, among| if among { kinds } else { Kinds::ANY.without(kinds) };
    match &*test.form {
        ExprForm::Local { name } => facts.push((*name, either(Kinds::FALSE, !passes))),
        ExprForm::Primitive { primitive: Primitive::Is(kind), operands } => {
            if let ExprForm::Local { name } = *operands[0].form {
                facts.push((name, either(Kinds::of(*kind), passes)));
            }
        }
        // If one arm cannot have given this outcome, the other was taken.
        ExprForm::If { test, then, otherwise } => {
            for (arm, other, is_then) in [(then, otherwise, true), (otherwise, then, false)] {
                if truth(other) == Some(!passes) {
                    gather(test, is_then, depth, facts);
                    gather(arm, passes, depth, facts);
                }
            }
        }
        ExprForm::Block { items } => {
            items.last().inspect(|last| gather(last, passes, depth, facts));
        }
        _ => {}
    }
}

fn truth(expr: &Expr) -> Option<bool> {
    match *expr.form {
        ExprForm::Boolean { value } => Some(value),
        ExprForm::Quote { .. } | ExprForm::Integer { .. } => Some(true),
        _ => None,
    }
}
