//! The primitives that need a loop are functions in `stdlib/`, which are linked in here.

use super::Lowerer;
use super::words::Word;
use crate::runtime::compile_part;
use nanopass::{Context, Diagnostics, Symbol};
use splc_irs::ENTRY;
use splc_irs::middle::core::{Expr, ExprForm, Program, VisitMut, walk_expr_mut};

nanopass::keywords! {
    /// A function of the run-time. It takes and gives values, and checks nothing.
    pub enum Routine {
        NewElements = "newElements",
        Enlarge = "enlarge",
        NewString = "newString",
        Copy = "copy",
        Append = "append",
        Compare = "compare",
        TakeText = "takeText",
        CallExtern = "callExtern",
    }
}

impl Lowerer<'_> {
    pub(super) fn routine(&mut self, routine: Routine) -> Word {
        self.routines.insert(routine);
        Word(Expr::address(linked_name(routine.keyword().into())))
    }

    pub(super) fn link_routines(&mut self, context: &Context) -> Result<(), Diagnostics> {
        if self.routines.is_empty() {
            return Ok(());
        }
        self.routines.sort();
        let names: Vec<_> = self.routines.iter().map(|routine| routine.keyword()).collect();
        let library: Program = compile_part(context, "dynamic/blocks.spl", &names)?;
        for mut function in library.functions.into_iter().filter(|it| it.name != ENTRY) {
            function.name = linked_name(function.name);
            Linker.visit_expr(&mut function.body);
            self.functions.push(function);
        }
        Ok(())
    }
}

fn linked_name(name: Symbol) -> Symbol {
    format!("$runtime.{name}").into()
}

struct Linker;

impl VisitMut for Linker {
    fn visit_expr(&mut self, expr: &mut Expr) {
        if let ExprForm::Address { name } = &mut *expr.form {
            *name = linked_name(*name);
        }
        walk_expr_mut(self, expr);
    }
}
