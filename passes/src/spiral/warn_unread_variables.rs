use crate::Warnings;
use nanopass::{Name, Span, pass};
use rustc_hash::FxHashMap;
use splc_irs::Author;
use splc_irs::spiral::bound::{
    Expr, ExprForm, Function, Program, Statement, StatementForm, Visit, walk_expr, walk_function,
};

/// Warns of variables from `var` and `let` that are never read.
///
/// Those at the top of a module are exempt, since another program may import them.
#[pass]
pub fn warn_unread_variables(program: &mut Program, warnings: &Warnings) {
    let mut unread = Unread::default();
    unread.declare(&program.body);
    unread.visit_program(program);
    unread.0.into_iter().for_each(|(name, span)| warnings.unread(name.text(), span));
}

#[derive(Default)]
struct Unread(FxHashMap<Name, Span>);

impl Unread {
    fn declare(&mut self, body: &[Statement]) {
        self.0.extend(body.iter().filter_map(|statement| match *statement.form {
            StatementForm::Var { name, .. } => Some((name, statement.span)),
            _ => None,
        }));
    }
}

impl Visit<'_> for Unread {
    fn visit_function(&mut self, function: &Function) {
        if function.author == Author::User {
            walk_function(self, function);
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::Variable { name } => _ = self.0.remove(name),
            ExprForm::Begin { body } => self.declare(body),
            ExprForm::Let { variables, .. } => {
                self.0.extend(variables.iter().map(|(name, value)| (*name, value.span)));
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}
