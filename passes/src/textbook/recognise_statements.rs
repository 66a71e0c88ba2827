use nanopass::{Name, Symbol, pass};
use splc_irs::Operation::Require;
use splc_irs::middle::lambda_lifted as from;
use splc_irs::textbook::imperative as to;
use to::{Expr, ExprForm, Statement};

/// Tells statements from expressions, so that no code pushes a value only to pop it again.
///
/// It also drops what follows a `return`, and lets a value that is checked stay on the stack.
#[pass(from => to)]
impl RecogniseStatements {
    fn expr(&mut self, expr: from::Expr) -> Expr;
    fn statement(&mut self, expr: from::Expr) -> Statement;

    fn function(&mut self, function: from::Function) -> to::Function {
        let from::Function { span, name, author, parameters, body } = function;
        to::Function { span, name, author, parameters, body: returning(self.expr(body)) }
    }

    /// An expression that stands where a statement is wanted.
    fn on_statement(expr: Expr) -> Statement {
        match *expr.form {
            ExprForm::Word { .. } | ExprForm::Local { .. } => Statement::block(Vec::new()),
            _ => Statement::do_(expr),
        }
    }

    /// A statement that stands where an expression is wanted.
    fn on_expr(expr: Statement) -> Expr {
        Expr::after(vec![expr], Expr::word(0))
    }

    fn on_statement_block(items: Vec<Statement>) -> Statement {
        block(items)
    }

    fn on_statement_return(value: Expr) -> Statement {
        returning(value)
    }

    fn on_expr_block(&mut self, mut items: Vec<from::Expr>) -> Expr {
        let last = items.pop().unwrap_or_else(|| from::Expr::word(0));
        let items = items.into_iter().map(|item| self.statement(item)).collect();
        Expr::after(items, self.expr(last))
    }

    /// `{ require(x); x }`
    #[rule(Block([Primitive(Require(message), [Local(tested)]), Local(name)]) if tested == name)]
    fn on_checked_variable(message: Symbol, name: Name) -> Expr {
        Expr::checked(message.to_string(), Expr::local(name))
    }

    /// `{ var x = value; require(x); x }`
    #[rule(Block([Declare(name, value), Primitive(Require(message), [Local(tested)]), Local(given)])
        if tested == name && given == name)]
    fn on_checked_value(message: Symbol, value: Expr) -> Expr {
        Expr::checked(message.to_string(), value)
    }
}

/// Returns `value`, after the statements that are part of it.
fn returning(value: Expr) -> Statement {
    let span = value.span;
    match *value.form {
        ExprForm::After { mut items, value } => {
            items.push(returning(value));
            block(items).at(span)
        }
        form => Statement::return_(Expr::from(form).at(span)).at(span),
    }
}

fn block(mut items: Vec<Statement>) -> Statement {
    if let Some(last) = items.iter().position(always_returns) {
        items.truncate(last + 1);
    }
    Statement::block(items)
}

fn always_returns(statement: &Statement) -> bool {
    use to::StatementForm::*;
    match &*statement.form {
        Return { .. } => true,
        Block { items } => items.last().is_some_and(always_returns),
        If { then, otherwise, .. } => always_returns(then) && always_returns(otherwise),
        _ => false,
    }
}
