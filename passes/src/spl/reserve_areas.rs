use super::support::uses::Uses;
use crate::Options;
use crate::shared::reachable;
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
pub(super) fn reserve_areas(program: &mut Program, options: &Options) {
    if !program.dialect.rules().has_pointers {
        return;
    }
    let (uses, mut needs) = (Uses::of(program), Needs::default());
    program.globals.iter().for_each(|global| needs.visit_global(global));
    let functions = || program.functions.iter().zip(program.globals.len()..);
    let own = functions().filter(|(function, _)| function.author == Author::User);
    let roots = (0..program.globals.len()).chain(own.map(|(_, node)| node));
    // An object needs no arena to be made in.
    let adopt = uses.names.get_index_of(&Symbol::new(names::ADOPT));
    let reached = reachable(roots, |node, next| {
        next.extend(uses.edges[node].iter().map(|it| it.0).filter(|&used| Some(used) != adopt))
    });
    for (function, _) in functions().filter(|(_, node)| reached.contains(node)) {
        needs.visit_function(function);
    }

    let arena = (options.memory / 8).clamp(FRAGMENT, LARGEST_ARENA);
    let arena = if needs.arena { 1 << arena.ilog2() } else { 0 };
    let stack = if needs.stack { (options.memory / 16).min(LARGEST_STACK) } else { 0 };
    let areas = [("$arena", arena), ("$blocks", 2 * arena / FRAGMENT), (SIDE_STACK, stack)];
    program.areas.extend(areas.map(|(name, size)| Area::new(name.into(), size)));
    program.areas.extend(needs.cells.iter().map(|&global| Area::new(names::cell(global), 1)));
    // The library asks only for its size, which says whether dead memory has to be cleared.
    let needs_clearing = needs.collector && (needs.arena || needs.stack);
    program.areas.push(Area::new("$clearing".into(), needs_clearing.into()));
}

#[derive(Default)]
struct Needs {
    arena: bool,
    stack: bool,
    /// Whether it makes lists or tuples.
    collector: bool,
    cells: IndexSet<Symbol>,
}

impl Visit<'_> for Needs {
    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::AreaAddress { name } => self.arena |= *name != SIDE_STACK,
            ExprForm::LocalAddress { .. } | ExprForm::Object { .. } => self.stack = true,
            ExprForm::Cons { .. } | ExprForm::Tuple { .. } => self.collector = true,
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
