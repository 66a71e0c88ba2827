//! A slip is reported once, whatever is built on the grammar.

use nanopass::{Ir, Node, build, case, pass};

mod source {
    nanopass::language! {
        source;
        run with crate::run in super::any;
        use nanopass::Symbol;
        struct Program { body: Expr }
        enum Expr { Nil, Not { operand: Exrp }, Call { name: Symbol, arguments: Vec<Expr> } }
    }
}

mod plain {
    nanopass::language! {
        plain extends super::source;
        Expr -= Not;
        struct Extra { value: Expr }
    }
}

mod any {
    nanopass::language! { any unites super::{source, plain}; }
}

use plain::{Expr, ExprForm, Symbol, Visit};

#[pass(source => plain)]
impl RemoveNot {
    fn on_not(&mut self, operand: source::Expr) -> Expr {
        build!(plain::Call("not", [self.expr(operand)]))
    }
}

struct Names(Vec<Symbol>);

impl Visit<'_> for Names {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprForm::Call { name, .. } = *expr.form {
            self.0.push(name);
        }
        plain::walk_expr(self, expr);
    }
}

fn run(_: &any::Program, _: &nanopass::Input) -> nanopass::Outcome {
    unreachable!()
}

fn main() {
    let program = remove_not(source::Program::new(source::Expr::nil()));
    program.walk(|expr: &Expr| case!(match expr { plain::Nil => true, _ => false }));
    program.verify().unwrap();
    nanopass::Pipeline::new([REMOVE_NOT]);
}
