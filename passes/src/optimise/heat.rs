//! A guess at how often each block runs: loops, recursion and closures do, and all that they call.

use crate::shared::CallGraph;
use nanopass::Symbol;
use rustc_hash::FxHashMap;
use splc_irs::ENTRY;
use splc_irs::ssa::{BlockId, Dominators, Flow, Loops, Program};

/// A heat counts the loops, or the like, around some code. Zero means that it runs about once.
#[derive(Default)]
pub(super) struct Heat {
    functions: FxHashMap<Symbol, usize>,
    loops: FxHashMap<Symbol, Loops>,
}

impl Heat {
    /// Unless it `is_graded`, it only tells zero from the rest, which saves finding most loops.
    pub(super) fn of(program: &Program, graph: &CallGraph, is_graded: bool) -> Heat {
        let mut heat = Heat::default();
        for name in graph.callees_first().rev() {
            let function = &program.functions[&name];
            let is_closure = !graph.knows_all_calls(name) && name != ENTRY;
            let own = heat.functions.entry(name).or_default();
            *own = (*own).max(usize::from(is_closure)) + usize::from(graph.is_recursive(name));
            if (is_graded || *own == 0) && function.calls().next().is_some() {
                let flow = Flow::of(function);
                heat.loops.insert(name, Loops::of(&flow, &Dominators::of(&flow)));
            }
            for block in function.blocks.keys() {
                let here = heat.at(name, block);
                let mentioned = function.operands_in(block).filter_map(|it| it.address());
                for callee in mentioned.filter(|&callee| here > 0 && callee != name) {
                    let known = heat.functions.entry(callee).or_default();
                    *known = here.max(*known);
                }
            }
        }
        heat
    }

    pub(super) fn at(&self, function: Symbol, block: BlockId) -> usize {
        let depth = self.loops.get(&function).map_or(0, |loops| loops.depth(block));
        self.functions.get(&function).map_or(0, |&heat| heat) + depth
    }
}
