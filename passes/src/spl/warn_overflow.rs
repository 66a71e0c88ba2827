use crate::Warnings;
use nanopass::{Diagnostic, pass};
use splc_irs::Author;
use splc_irs::spl::resolved::{Expr, ExprForm, Program, Visit, walk_expr};
use splc_irs::spl::{Infix, Prefix};

/// Warns of arithmetic on constants whose result does not fit in 32 bits.
#[pass]
pub(super) fn warn_overflow(program: &mut Program, warnings: &Warnings) {
    let mut folder = Folder(warnings);
    program.globals.iter().for_each(|global| folder.visit_global(global));
    let own = program.functions.iter().filter(|function| function.author == Author::User);
    own.for_each(|function| folder.visit_function(function));
}

struct Folder<'a>(&'a Warnings);

impl Visit<'_> for Folder<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        self.constant(expr);
    }
}

impl Folder<'_> {
    /// The value of `expr`, if it is a constant that fits.
    fn constant(&mut self, expr: &Expr) -> Option<i32> {
        let (value, overflows) = match &*expr.form {
            ExprForm::Integer { value } => (*value, false),
            ExprForm::Unary { operator: Prefix::Negate, operand } => {
                self.constant(operand)?.overflowing_neg()
            }
            ExprForm::Binary { operator, left, right } => {
                let (left, right) = (self.constant(left), self.constant(right));
                apply(*operator, left?, right?)?
            }
            _ => {
                walk_expr(self, expr);
                return None;
            }
        };
        if overflows {
            let warning = Diagnostic::warning(expr.span, "this overflows 32 bits");
            self.0.add(warning.with_remark(format!("it wraps round to {value}")));
        }
        (!overflows).then_some(value)
    }
}

fn apply(operator: Infix, left: i32, right: i32) -> Option<(i32, bool)> {
    Some(match operator {
        Infix::Add => left.overflowing_add(right),
        Infix::Subtract => left.overflowing_sub(right),
        Infix::Multiply => left.overflowing_mul(right),
        Infix::Divide if right != 0 => left.overflowing_div(right),
        Infix::Remainder if right != 0 => (left.wrapping_rem(right), false),
        Infix::Power => left.overflowing_pow(right.try_into().ok()?),
        _ => return None,
    })
}
