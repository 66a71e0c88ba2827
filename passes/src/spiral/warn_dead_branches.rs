use crate::Warnings;
use nanopass::{Name, case, pass};
use splc_irs::Author;
use splc_irs::spiral::bound::*;

/// The library module that defines `true` and `panic`.
const CORE: &str = "std.core";

/// Warns of code that follows a `panic`, and of arms that follow a test which cannot fail.
#[pass]
pub(super) fn warn_dead_branches(program: &mut Program, warnings: &Warnings) {
    let mut search = Search { truth: None, panic: None, warnings };
    let core = program.modules.iter().filter(|module| module.name == CORE);
    for statement in core.flat_map(|module| &module.body) {
        match &*statement.form {
            StatementForm::Var { name, .. } if name.text() == "true" => search.truth = Some(*name),
            StatementForm::Group { functions } => {
                let mut names = functions.iter().map(|function| function.name);
                search.panic = search.panic.or(names.find(|name| name.text() == "panic"));
            }
            _ => {}
        }
    }
    program.modules.iter().for_each(|module| search.after_panic(&module.body));
    search.after_panic(&program.body);
    search.visit_program(program);
}

struct Search<'a> {
    truth: Option<Name>,
    panic: Option<Name>,
    warnings: &'a Warnings,
}

impl Visit<'_> for Search<'_> {
    fn visit_function(&mut self, function: &Function) {
        if function.author == Author::User {
            walk_function(self, function);
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        let dead = match &*expr.form {
            ExprForm::Begin { body } => {
                self.after_panic(body);
                None
            }
            ExprForm::If { test, otherwise: arm, .. } | ExprForm::Unless { test, body: arm } => {
                Some((test, arm)).filter(|_| self.always_passes(test))
            }
            ExprForm::Cond { arms } => {
                let mut tests = arms.windows(2).map(|pair| (&pair[0].0, &pair[1].0));
                tests.find(|(test, _)| self.always_passes(test))
            }
            _ => None,
        };
        if let Some((test, arm)) = dead {
            self.warnings.unreachable(arm.span, test.span, "only `false` fails a test");
        }
        walk_expr(self, expr);
    }
}

impl Search<'_> {
    fn after_panic(&self, body: &[Statement]) {
        if let Some([last, next]) = body.windows(2).find(|pair| self.panics(&pair[0])) {
            self.warnings.unreachable(next.span, last.span, "this ends the program");
        }
    }

    fn panics(&self, statement: &Statement) -> bool {
        case!(match &statement {
            Evaluate(Call(Variable(name), _)) => Some(*name) == self.panic,
            _ => false,
        })
    }

    fn always_passes(&self, test: &Expr) -> bool {
        match *test.form {
            ExprForm::Integer { .. } | ExprForm::Double { .. } | ExprForm::Text { .. } => true,
            ExprForm::Variable { name } => Some(name) == self.truth,
            _ => false,
        }
    }
}
