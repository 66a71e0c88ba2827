//! Which globals and functions each global and function uses.

use indexmap::IndexSet;
use nanopass::{Span, Symbol};
use rustc_hash::FxBuildHasher;
use splc_irs::spl::inferred::*;
use splc_irs::spl::names::{ALLOCATE, Hook};

/// A graph whose nodes are the globals and then the functions, in the program's order.
pub(crate) struct Uses {
    pub names: IndexSet<Symbol, FxBuildHasher>,
    /// For each node, those that it uses, and where.
    pub edges: Vec<Vec<(usize, Span)>>,
}

impl Uses {
    pub(crate) fn of(program: &Program) -> Uses {
        let globals = program.globals.iter().map(|global| global.name);
        let names = globals.chain(program.functions.iter().map(|function| function.name)).collect();
        let mut uses = Uses { names, edges: Vec::new() };
        uses.visit_program(program);
        uses
    }

    fn add(&mut self, name: Symbol, span: Span) {
        if let (Some(used), Some(row)) = (self.names.get_index_of(&name), self.edges.last_mut()) {
            row.push((used, span));
        }
    }

    /// Visits a value that, if it is an object, is made here and destructed elsewhere.
    fn visit_lasting(&mut self, expr: &Expr) {
        let ExprForm::Object { class, value, .. } = &*expr.form else {
            return self.visit_expr(expr);
        };
        match *value.form {
            ExprForm::Call { .. } => {}
            ExprForm::Construct { .. } => self.add(Hook::Prepare.of(*class), expr.span),
            _ => self.add(Hook::Clone.of(*class), expr.span),
        }
        self.visit_expr(value);
    }
}

impl Visit<'_> for Uses {
    fn visit_global(&mut self, global: &Global) {
        self.edges.push(Vec::new());
        walk_global(self, global);
    }

    fn visit_function(&mut self, function: &Function) {
        self.edges.push(Vec::new());
        walk_function(self, function);
    }

    fn visit_statement(&mut self, statement: &Statement) {
        match &*statement.form {
            StatementForm::Return { value } => self.visit_lasting(value),
            StatementForm::Assign { target, value }
                if let ExprForm::Object { class, value: source, .. } = &*value.form =>
            {
                self.add(Hook::Assign.of(*class), value.span);
                self.visit_place(target);
                let exists = matches!(*source.form, ExprForm::Local { .. } | ExprForm::Load { .. });
                self.visit_expr(if exists { source } else { value });
            }
            _ => walk_statement(self, statement),
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        use ExprForm::*;
        match *expr.form {
            ReadGlobal { name } | GlobalAddress { name } | Reference { name, .. } => {
                self.add(name, expr.span)
            }
            New { ref value } => {
                self.add(ALLOCATE.into(), expr.span);
                return self.visit_lasting(value);
            }
            Object { class, .. } => {
                self.add(Hook::Destroy.of(class), expr.span);
                return self.visit_lasting(expr);
            }
            _ => {}
        }
        walk_expr(self, expr);
    }

    fn visit_place(&mut self, place: &Place) {
        match *place.form {
            PlaceForm::GlobalPlace { name } => self.add(name, place.span),
            _ => walk_place(self, place),
        }
    }
}
