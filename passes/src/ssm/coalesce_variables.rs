//! Coalescing, as in a register allocator. `leave-ssa` makes a copy for each block argument:
//!
//! ```text
//! v2 = v1 + 1       =>      v1 = v1 + 1
//! v1 = v2
//! ```
//!
//! Two variables *interfere* if their live ranges overlap, and then the copy has to stay.

use super::support::liveness::{Liveness, Occupancy};
use super::support::union_find::{UnionFind, singletons};
use nanopass::pass;
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::stack::Variable;
use splc_irs::stack::trees::{ExprForm, Function, Program, Statement, StatementForm};
use std::cmp::Reverse;

/// Removes a copy by making its two variables one, if they are never live at the same moment.
///
/// The most frequent copies go first. A copy into a loop that makes no calls is kept, so that the
/// loop's variable is free to go where it is cheapest: to a register, or the top of the frame.
#[pass]
pub(super) fn coalesce_variables(program: &mut Program) {
    for function in &mut program.functions {
        let mut copies = copies(function);
        if copies.is_empty() {
            continue;
        }
        copies.sort_by_key(|copy| Reverse(u64::from(copy.weight) << u32::from(copy.closes_a_loop)));
        let mut classes = Classes::new(function, &copies);
        copies.iter().for_each(|copy| classes.try_to_remove(copy));
        rename(function, |variable| classes.name(variable));
    }
}

struct Move {
    target: Variable,
    source: Variable,
    weight: u32,
    /// Such a copy counts double: without it, the loop's test can branch straight back.
    closes_a_loop: bool,
}

fn copies(function: &Function) -> Vec<Move> {
    let mut copies = Vec::new();
    for block in &function.blocks {
        let weight = block.weight;
        let closes_a_loop = block.exit.targets().iter().any(|&target| target <= block.label);
        for (&target, value) in
            block.steps().flat_map(|(targets, values)| targets.iter().zip(values))
        {
            copies.extend(value.as_local().map(|source| Move {
                target,
                source,
                weight,
                closes_a_loop,
            }));
        }
    }
    copies
}

/// Sets of variables that are to become one.
struct Classes {
    sets: UnionFind,
    /// By leader. A variable that is in no copy has none.
    classes: FxHashMap<usize, Class>,
    /// Pairs of leaders that overlap, which might take long to find out again.
    interfering: FxHashSet<(usize, usize)>,
}

struct Class {
    /// The lowest member, which is the parameter if there is one.
    name: Variable,
    live: Occupancy,
    /// The weight of the most frequent assignment.
    weight: u32,
    survives_a_call: bool,
}

impl Classes {
    fn new(function: &Function, copies: &[Move]) -> Classes {
        let liveness = Liveness::of(function);
        let mut classes = FxHashMap::default();
        for name in copies.iter().flat_map(|copy| [copy.target, copy.source]) {
            classes.entry(name.index()).or_insert_with(|| {
                let mut live = Occupancy::default();
                live.occupy(liveness.ranges(name).iter().cloned());
                // The call writes the parameters, whether they are read or not.
                let entry = Some(0..1).filter(|_| name.0 < function.arity);
                if live.is_free(entry.clone()) {
                    live.occupy(entry);
                }
                Class {
                    name,
                    live,
                    weight: 0,
                    survives_a_call: liveness.is_live_during_a_call(name),
                }
            });
        }
        for block in &function.blocks {
            for target in block.statements.iter().flat_map(Statement::targets) {
                classes
                    .entry(target.index())
                    .and_modify(|class| class.weight = class.weight.max(block.weight));
            }
        }
        let sets = singletons(function.variable_count());
        Classes { sets, classes, interfering: FxHashSet::default() }
    }

    fn try_to_remove(&mut self, copy: &Move) {
        let mut leaders =
            [copy.target, copy.source].map(|variable| self.sets.find(variable.index()).0);
        let target = &self.classes[&leaders[0]];
        let enters_a_tight_loop = copy.weight <= target.weight / 3 && !target.survives_a_call;
        leaders.sort_by_key(|leader| (self.classes[leader].live.ranges().len(), *leader));
        let [small, large] = leaders;
        if small == large || enters_a_tight_loop || self.interfering.contains(&(small, large)) {
            return;
        }
        if !self.classes[&large].live.is_free(self.classes[&small].live.ranges()) {
            self.interfering.insert((small, large));
        } else if let (Some(joining), Some(class)) =
            (self.classes.remove(&small), self.classes.get_mut(&large))
        {
            self.sets.union(small, large);
            class.name = class.name.min(joining.name);
            class.live.occupy(joining.live.ranges());
            class.weight = class.weight.max(joining.weight);
            class.survives_a_call |= joining.survives_a_call;
        }
    }

    fn name(&mut self, variable: Variable) -> Variable {
        self.classes.get(&self.sets.find(variable.index()).0).map_or(variable, |class| class.name)
    }
}

fn rename(function: &mut Function, mut name: impl FnMut(Variable) -> Variable) {
    for block in &mut function.blocks {
        let values = block.statements.iter_mut().flat_map(Statement::values_mut);
        for value in values.chain(block.exit.values_mut()) {
            value.for_each_mut(&mut |node| {
                if let ExprForm::Local { variable } = &mut *node.form {
                    *variable = name(*variable);
                }
            });
        }
        block.statements.retain_mut(|statement| {
            let StatementForm::Assign { targets, values } = &mut *statement.form else {
                return true;
            };
            let mut kept = 0;
            for position in 0..targets.len() {
                targets[kept] = name(targets[position]);
                values.swap(kept, position);
                kept += usize::from(values[kept].as_local() != Some(targets[kept]));
            }
            targets.truncate(kept);
            values.truncate(kept);
            kept > 0
        });
    }
}
