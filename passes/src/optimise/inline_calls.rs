use super::clean_control_flow::clean_control_flow_in;
use super::remove_dead_code::remove_dead_code_in;
use crate::Options;
use crate::shared::{CallGraph, KnownRecords, Site, inline_where};
use nanopass::{Ir, Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::ssa::{BlockId, Dominators, Flow, Function, Loops, Program};
use splc_irs::words::SLOW_PREFIX;
use splc_irs::{Author, ENTRY, Operation};

/// A body this small takes no more code than calling it.
const TINY: usize = 3;
/// The largest body that is copied to a call that may run often.
const SMALL: usize = 80;
/// The largest body that moves to its only call. A chain of such calls is copied once per link.
const MOVABLE: usize = 400;
/// Bodies stop moving to a function of this size, since a back end takes less care over a huge one.
const FULL: usize = 10_000;
/// How many calls deep to follow closures that inlining makes known.
const MAX_DEPTH: usize = 8;

/// Replaces a call by the function's body, if that is tiny, or called only there, or small and
/// likely to run often. Recursive functions stay.
#[pass]
pub(super) fn inline_calls(program: &mut Program, options: &Options) {
    let graph = CallGraph::of(program);
    let records = KnownRecords::of(&program.statics);
    let heat = Heat::of(program, &graph);
    let mut budget = if options.favours_size() { 0 } else { 1_000 + program.size() / 16 };
    for name in graph.callees_first() {
        if program.functions[&name].calls().next().is_none() {
            continue;
        }
        let mut caller =
            std::mem::replace(&mut program.functions[&name], Function::new(Author::Library));
        // A recursive function pays for a larger frame at every level.
        let may_grow = !(options.favours_size() && graph.is_recursive(name));
        let mut room = if may_grow { FULL.saturating_sub(caller.size()) } else { 0 };
        let changed = inline_and_join(&mut caller, &records, |Site { callee, origin, depth }| {
            let body =
                program.functions.get(&callee).filter(|_| callee != name && depth < MAX_DEPTH)?;
            let size = body.size_up_to(MOVABLE + 1);
            let is_only_call =
                depth == 0 && graph.knows_all_calls(callee) && graph.direct_calls(callee) == 1;
            let is_worth_it = match size {
                _ if graph.is_recursive(callee) || callee.as_str().starts_with(SLOW_PREFIX) => {
                    false
                }
                ..=TINY if depth == 0 || body.calls().next().is_none() => true,
                ..=MOVABLE if is_only_call => {
                    room = room.saturating_sub(size);
                    room > 0
                }
                ..=SMALL
                    if size <= budget
                        && (heat.is_hot(name, origin) || makes_closure(body, &records)) =>
                {
                    budget -= size;
                    true
                }
                _ => false,
            };
            is_worth_it.then_some(body)
        });
        if changed {
            remove_dead_code_in(&mut caller);
        }
        program.functions[&name] = caller;
    }
}

/// [`inline_where`], after which the blocks that it has cut apart are joined again.
pub(super) fn inline_and_join<'a>(
    caller: &mut Function,
    records: &KnownRecords,
    choose: impl FnMut(Site) -> Option<&'a Function>,
) -> bool {
    let changed = inline_where(caller, records, choose);
    if changed {
        clean_control_flow_in(caller);
    }
    changed
}

/// Inlining such a function lets its caller see which code it will be calling.
fn makes_closure(function: &Function, records: &KnownRecords) -> bool {
    let mut instructions = function.instructions();
    instructions.any(|(_, each)| {
        each.operation == Operation::Allocate && records.code(&each.operands).is_some()
    })
}

/// A guess at what runs often: loops, recursion, closures, and all that these call.
#[derive(Default)]
struct Heat {
    functions: FxHashSet<Symbol>,
    loops: FxHashMap<Symbol, Loops>,
}

impl Heat {
    fn of(program: &Program, graph: &CallGraph) -> Heat {
        let mut heat = Heat::default();
        for name in graph.callees_first().rev() {
            let function = &program.functions[&name];
            if graph.is_recursive(name) || (!graph.knows_all_calls(name) && name != ENTRY) {
                heat.functions.insert(name);
            }
            if !heat.functions.contains(&name) && function.calls().next().is_some() {
                let flow = Flow::of(function);
                heat.loops.insert(name, Loops::of(&flow, &Dominators::of(&flow)));
            }
            for block in function.blocks.keys() {
                if heat.is_hot(name, block) {
                    heat.functions
                        .extend(function.operands_in(block).filter_map(|it| it.address()));
                }
            }
        }
        heat
    }

    fn is_hot(&self, function: Symbol, block: BlockId) -> bool {
        self.functions.contains(&function)
            || self.loops.get(&function).is_some_and(|it| it.depth(block) > 0)
    }
}
