use crate::Warnings;
use nanopass::{Name, Span, pass};
use rustc_hash::FxHashMap;
use splc_irs::Author;
use splc_irs::spl::resolved::{
    Expr, ExprForm, Program, Statement, StatementForm, Visit, walk_expr, walk_statement,
};

/// Warns of local variables that are never read.
///
/// One that holds a new object is exempt, since it may exist for its destructor.
#[pass]
pub fn warn_unused(program: &mut Program, warnings: &Warnings) {
    let mut unread = Unread::default();
    for function in program.functions.iter().filter(|function| function.author == Author::User) {
        unread.visit_function(function);
    }
    unread.0.into_iter().for_each(|(name, span)| warnings.unread(name.text(), span));
}

#[derive(Default)]
struct Unread(FxHashMap<Name, Span>);

impl Visit<'_> for Unread {
    fn visit_statement(&mut self, statement: &Statement) {
        match &*statement.form {
            StatementForm::Declare { value, .. }
                if matches!(*value.form, ExprForm::Construct { .. }) => {}
            StatementForm::Declare { name, .. } | StatementForm::Reserve { name, .. } => {
                self.0.insert(*name, statement.span);
            }
            StatementForm::Assign { target, value }
                if matches!(*target.form, ExprForm::Local { .. }) =>
            {
                return self.visit_expr(value);
            }
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match *expr.form {
            ExprForm::Local { name } => _ = self.0.remove(&name),
            ExprForm::Let { name, .. } => _ = self.0.insert(name, expr.span),
            _ => {}
        }
        walk_expr(self, expr);
    }
}
