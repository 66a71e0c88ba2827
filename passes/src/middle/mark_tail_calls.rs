use nanopass::pass;
use splc_irs::middle::{lambda_lifted as from, tail_marked as to};
use to::{Expr, ExprForm};

/// Moves each return into the branches of its value, and makes a returned call a tail call.
#[pass(from => to)]
impl MarkTailCalls {
    fn function(&mut self, function: from::Function) -> to::Function {
        let function = self.default_function(function);
        to::Function { body: returning(function.body), ..function }
    }

    fn on_return(value: Expr) -> Expr {
        returning(value)
    }
}

/// An expression that leaves the function with the value of `expr`.
fn returning(expr: Expr) -> Expr {
    let result = match *expr.form {
        ExprForm::Call { function, arguments } => Expr::tail_call(function, arguments),
        ExprForm::If { test, then, otherwise } => {
            Expr::if_(test, returning(then), returning(otherwise))
        }
        ExprForm::Block { mut items } => {
            let last = items.pop_if(|last| !matches!(*last.form, ExprForm::Declare { .. }));
            items.push(returning(last.unwrap_or_else(|| Expr::word(0))));
            Expr::block(items)
        }
        form @ (ExprForm::Return { .. } | ExprForm::TailCall { .. }) => form.into(),
        form => Expr::return_(Expr::from(form).at(expr.span)),
    };
    result.at(expr.span)
}
