//! An optimisation that splc lacks, added from outside. `docs/tutorial.md` builds it step by step.

use nanopass::pass;
use splc::plugin::Plugin;
use splc::plugin::irs::middle::core::{self as from, self as to, Expr, ExprForm};
use splc::plugin::irs::{Binary, Operation};

/// Everything that this crate adds to splc.
pub fn plugin() -> Plugin {
    Plugin::new()
        .before("guard-divisions", [MASK_REMAINDERS])
        .rules(&[("(sub ?a (mul (div ?a ?b) ?b))", "(rem ?a ?b)")])
}

/// Tests whether a power of two divides a number by looking at its last bits.
#[pass(from => to)]
impl MaskRemainders {
    fn on_primitive(operation: Operation, mut operands: Vec<Expr>) -> Expr {
        if let Operation::Binary(Binary::Equal | Binary::NotEqual) = operation
            && let [left, right] = &mut operands[..]
            && *right == Expr::word(0)
        {
            mask(left);
        }
        Expr::primitive(operation, operands)
    }
}

/// Turns `x % 8` into `x & 7`, and likewise for other powers of two.
pub fn mask(expr: &mut Expr) {
    if let ExprForm::Primitive { operation, operands } = &mut *expr.form
        && *operation == Binary::Remainder.into()
        && let ExprForm::Word { value: divisor @ 1.. } = &mut *operands[1].form
        && divisor.count_ones() == 1
    {
        *operation = Binary::And.into();
        *divisor -= 1;
    }
}
