use from::StatementForm;
use nanopass::{Symbol, pass};
use splc_irs::lang0::{TRUTH, guarded as from, is_builtin};
use splc_irs::{Author, dynamic as to};
use to::{Expr, Function};

/// Parts the functions from the statements that run in order. Nil becomes `false` and `t` becomes
/// `true`, so that the result of a primitive's test is a value of lang0 as it stands.
#[pass(from => to)]
impl LowerToDynamic {
    fn on_program(&mut self, statements: Vec<from::Statement>) -> to::Program {
        let (mut globals, mut functions, mut items) = (Vec::new(), Vec::new(), Vec::new());
        for from::Statement { span, form } in statements {
            if let StatementForm::Define { name, .. } = *form {
                globals.push(name);
            }
            match *form {
                StatementForm::Function { name, parameters, body } => {
                    let author = if is_builtin(name) { Author::Library } else { Author::User };
                    let body = self.expr(body);
                    functions.push(Function { span, name, author, parameters, body });
                }
                StatementForm::Define { name, value } | StatementForm::Assign { name, value } => {
                    items.push(Expr::set_global(name, self.expr(value)).at(span));
                }
                StatementForm::Evaluate { value } => items.push(self.expr(value)),
            }
        }
        to::Program::new(globals, functions, Expr::block(items))
    }

    fn on_number(value: i32) -> Expr {
        Expr::integer(value)
    }

    fn on_text(text: String) -> Expr {
        Expr::text(to::Bytes(text.into_bytes()))
    }

    fn on_nil() -> Expr {
        Expr::boolean(false)
    }

    fn on_quote(name: Symbol) -> Expr {
        if name == TRUTH { Expr::boolean(true) } else { Expr::quote(name) }
    }
}
