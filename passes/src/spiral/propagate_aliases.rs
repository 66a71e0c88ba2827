use nanopass::{Name, pass};
use rustc_hash::FxHashMap;
use splc_irs::dynamic::{Builtin, Primitive};
use splc_irs::spiral::letless::{Expr, ExprForm, Program, StatementForm, VisitMut, walk_expr_mut};

/// Replaces each top-level variable that only names a constant or another variable.
///
/// In Spiral even `true` is a variable. Afterwards `(cond (true ...))` tests a constant, and a
/// function that has a second name is still called directly.
#[pass]
pub fn propagate_aliases(program: &mut Program) {
    let mut aliases = Aliases::default();
    program.body.retain_mut(|statement| {
        aliases.visit_statement(statement);
        match &*statement.form {
            StatementForm::Var { name, value } if is_trivial(value) => {
                aliases.0.insert(*name, value.clone());
                false
            }
            _ => true,
        }
    });
}

fn is_trivial(value: &Expr) -> bool {
    matches!(
        *value.form,
        ExprForm::Variable { .. }
            | ExprForm::Boolean { .. }
            | ExprForm::Integer { .. }
            | ExprForm::Double { .. }
            | ExprForm::Primitive {
                primitive: Primitive::Builtin(Builtin::True | Builtin::False),
                ..
            }
    )
}

#[derive(Default)]
struct Aliases(FxHashMap<Name, Expr>);

impl VisitMut for Aliases {
    fn visit_expr(&mut self, expr: &mut Expr) {
        match *expr.form {
            ExprForm::Variable { name } if let Some(value) = self.0.get(&name) => {
                expr.form = value.form.clone();
            }
            _ => walk_expr_mut(self, expr),
        }
    }
}
