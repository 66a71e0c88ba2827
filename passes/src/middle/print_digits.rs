use crate::shared::FreshSymbols;
use nanopass::{Name, Node, Symbol, pass};
use splc_irs::Binary::{self, Divide, Less, Remainder, Subtract};
use splc_irs::middle::core::{Expr, ExprForm, Function, Program};
use splc_irs::{Author, HostCall, Operation, Unary};

/// Prints numbers a digit at a time, for the machine whose `trap 0` would add a newline.
#[pass]
pub(super) fn print_digits(program: &mut Program) {
    let functions = program.functions.iter().map(|function| function.name);
    let mut symbols = FreshSymbols::avoiding(&program.statics, functions);
    let [number, digits] = ["$printNumber", "$printDigits"].map(|name| symbols.fresh(name));
    let mut is_needed = false;
    program.rewrite(|expr: &mut Expr| {
        if let ExprForm::Primitive { operation, operands } = &mut *expr.form
            && *operation == HostCall::PrintInt.into()
        {
            let (function, arguments) = (Expr::address(number), std::mem::take(operands));
            *expr.form = ExprForm::Call { function, arguments };
            is_needed = true;
        }
    });
    if is_needed {
        program.functions.extend([number_printer(number, digits), digits_printer(digits)]);
    }
}

fn number_printer(name: Symbol, digits: Symbol) -> Function {
    let number = Name::fresh("number");
    let print = |negative: Expr| Expr::call(Expr::address(digits), vec![negative]);
    let body = Expr::if_(
        binary(Less, Expr::local(number), Expr::word(0)),
        Expr::block(vec![print_char(Expr::word('-' as i32)), print(Expr::local(number))]),
        print(Expr::primitive(Unary::Negate.into(), vec![Expr::local(number)])),
    );
    Function::new(name, Author::Library, vec![number], body)
}

/// The function takes a number that is not positive, since the least word cannot be negated.
fn digits_printer(name: Symbol) -> Function {
    let number = Name::fresh("number");
    let by_ten = |operator| binary(operator, Expr::local(number), Expr::word(10));
    let earlier = Expr::call(Expr::address(name), vec![by_ten(Divide)]);
    let body = Expr::block(vec![
        Expr::if_(by_ten(Divide), earlier, Expr::word(0)),
        print_char(binary(Subtract, Expr::word('0' as i32), by_ten(Remainder))),
    ]);
    Function::new(name, Author::Library, vec![number], body)
}

fn binary(operator: Binary, left: Expr, right: Expr) -> Expr {
    Expr::primitive(operator.into(), vec![left, right])
}

fn print_char(code: Expr) -> Expr {
    Expr::primitive(Operation::Host(HostCall::PrintChar), vec![code])
}
