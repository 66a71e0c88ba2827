use from::ExprForm;
use nanopass::{Name, pass};
use splc_irs::middle::{flattened as from, statements as to};
use to::{Atom, Body, Expr, Statement};

/// Turns blocks, loops and choices into statements, by assigning their value in each branch.
#[pass(from => to)]
impl SeparateStatements {
    fn expr(&mut self, expr: from::Expr) -> Body {
        body_of(expr, None)
    }
}

fn body_of(expr: from::Expr, destination: Option<Name>) -> Body {
    let mut statements = Vec::new();
    lower(expr, destination, &mut statements);
    Body::new(statements)
}

/// Appends statements that evaluate `expr`, and leave its value in `destination` if there is one.
fn lower(expr: from::Expr, destination: Option<Name>, statements: &mut Vec<Statement>) {
    let deliver = |value: Expr| match destination {
        Some(name) => Statement::assign(name, value),
        None => Statement::do_(value),
    };
    let zero = || destination.map(|_| deliver(Expr::copy(Atom::word(0))));
    let last = match *expr.form {
        ExprForm::Copy { atom } => destination.map(|_| deliver(Expr::copy(atom))),
        ExprForm::Primitive { operation, operands } => {
            Some(deliver(Expr::primitive(operation, operands)))
        }
        ExprForm::Call { function, arguments } => Some(deliver(Expr::call(function, arguments))),
        ExprForm::TailCall { function, arguments } => {
            Some(Statement::tail_call(function, arguments))
        }
        ExprForm::Return { value } => Some(Statement::return_(value)),
        ExprForm::If { test, then, otherwise } => {
            Some(Statement::if_(test, body_of(then, destination), body_of(otherwise, destination)))
        }
        ExprForm::Block { mut items } => match items.pop() {
            Some(last) => {
                items.into_iter().for_each(|item| lower(item, None, statements));
                return lower(last, destination, statements);
            }
            None => zero(),
        },
        ExprForm::Declare { name, value } | ExprForm::Assign { name, value } => {
            lower(value, Some(name), statements);
            zero()
        }
        ExprForm::While { test, body } => {
            let name = Name::fresh("test");
            let repeat =
                Statement::loop_(body_of(test, Some(name)), Atom::local(name), body_of(body, None));
            statements.push(repeat.at(expr.span));
            zero()
        }
    };
    statements.extend(last.map(|statement| statement.at(expr.span)));
}
