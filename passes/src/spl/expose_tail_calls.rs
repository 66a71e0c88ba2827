use nanopass::{case, pass};
use splc_irs::spl::{Constructor, Type, checked, returning};

/// Turns `f(x); return;` into `return f(x);` if `f` gives `Void`, also at the end of a function.
#[pass(checked => returning)]
impl ExposeTailCalls {
    fn function(&mut self, mut function: checked::Function) -> returning::Function {
        expose(&mut function.body, true);
        self.default_function(function)
    }

    fn on_discard(value: returning::Expr) -> returning::Statement {
        returning::Statement::evaluate(value)
    }
}

/// `is_last` says whether all that follows `statement` is to return zero, which is also `Void`.
fn expose(statement: &mut checked::Statement, mut is_last: bool) {
    use checked::{Expr, StatementForm::*};
    match &mut *statement.form {
        Block { statements } => {
            for statement in statements.iter_mut().rev() {
                let returns_zero = case!(match &*statement {
                    checked::Return(0) => true,
                    _ => false,
                });
                expose(statement, is_last);
                is_last = returns_zero;
            }
        }
        If { then, otherwise, .. } => {
            expose(then, is_last);
            expose(otherwise, is_last);
        }
        While { body, .. } => expose(body, false),
        Discard { type_, value } if is_last && is_void_call(type_, value) => {
            *statement.form = Return { value: std::mem::replace(value, Expr::word(0)) };
        }
        _ => {}
    }
}

fn is_void_call(type_: &Type, value: &checked::Expr) -> bool {
    type_.constructor() == Some(Constructor::Void)
        && matches!(*value.form, checked::ExprForm::Call { .. })
}
