use super::uses::Uses;
use crate::Options;
use indexmap::IndexSet;
use nanopass::{Symbol, pass};
use splc_irs::Author;
use splc_irs::spl::inferred::*;
use splc_irs::spl::names::{self, SIDE_STACK};

/// The collector scans every area, so they stop growing with the machine at these sizes.
const LARGEST_ARENA: u32 = 1 << 20;
const LARGEST_STACK: u32 = 1 << 18;

/// The smallest block of the allocator.
const FRAGMENT: u32 = 8;

/// Sets aside the raw memory of &SPL, as far as the program uses it.
///
/// The arena of `malloc` gets up to an eighth of the machine, and the side stack a sixteenth. Each
/// global whose address is taken gets a word. From here on, no pass changes an address.
#[pass]
pub fn reserve_areas(program: &mut Program, options: &Options) {
    if !program.dialect.rules().has_pointers {
        return;
    }
    let (uses, mut needs) = (Uses::of(program), Needs::default());
    let reached = reached(program, &uses);
    let (globals, functions) = reached.split_at(program.globals.len());
    for (global, _) in program.globals.iter().zip(globals).filter(|(_, reached)| **reached) {
        needs.visit_global(global);
    }
    for (function, _) in program.functions.iter().zip(functions).filter(|(_, reached)| **reached) {
        needs.visit_function(function);
    }

    let arena = (options.memory / 8).clamp(FRAGMENT, LARGEST_ARENA);
    let arena = if needs.arena { 1 << arena.ilog2() } else { 0 };
    let stack = if needs.stack { (options.memory / 16).min(LARGEST_STACK) } else { 0 };
    let areas = [("$arena", arena), ("$blocks", 2 * arena / FRAGMENT), (SIDE_STACK, stack)];
    program.areas.extend(areas.map(|(name, size)| Area::new(name.into(), size)));
    program.areas.extend(needs.cells.iter().map(|&global| Area::new(names::cell(global), 1)));
}

/// For each node of `uses`, whether a global or a function of the user's leads to it.
fn reached(program: &Program, uses: &Uses) -> Vec<bool> {
    let mut reached = vec![true; program.globals.len()];
    reached.extend(program.functions.iter().map(|function| function.author == Author::User));
    let mut pending: Vec<usize> = (0..reached.len()).filter(|&node| reached[node]).collect();
    while let Some(node) = pending.pop() {
        for &(used, _) in &uses.edges[node] {
            pending.extend((!std::mem::replace(&mut reached[used], true)).then_some(used));
        }
    }
    reached
}

#[derive(Default)]
struct Needs {
    arena: bool,
    stack: bool,
    cells: IndexSet<Symbol>,
}

impl Visit<'_> for Needs {
    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::AreaAddress { name } => self.arena |= *name != SIDE_STACK,
            ExprForm::LocalAddress { .. } | ExprForm::Object { .. } => self.stack = true,
            ExprForm::GlobalAddress { name } => _ = self.cells.insert(*name),
            // This object is on the heap.
            ExprForm::New { value } if let ExprForm::Object { value, .. } = &*value.form => {
                return self.visit_expr(value);
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}
