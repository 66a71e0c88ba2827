use super::clean_control_flow::clean_control_flow_in;
use super::heat::Heat;
use super::remove_dead_code::remove_dead_code_in;
use super::{Budget, Processor};
use crate::Options;
use crate::shared::{CallGraph, KnownRecords, Site, inline_where};
use nanopass::{Context, Ir, Symbol, pass};
use rustc_hash::FxHashSet;
use splc_irs::ssa::{BlockId, Function, Program};
use splc_irs::words::SLOW_PREFIX;
use splc_irs::{Author, Operation};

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
pub(super) fn inline_calls(program: &mut Program, options: &Options, context: &Context) {
    let graph = CallGraph::of(program);
    let records = KnownRecords::of(&program.statics);
    let heat = Heat::of(program, &graph, options.favours_size());
    let is_native = context.get::<Processor>().is_ok();
    let mut budget =
        Budget::grant(context, if is_native { 4_000 } else { 1_000 } + program.size() / 16);
    let budget_at_first = budget;
    let hottest = options.favours_size().then(|| hottest_calls(program, &graph, &heat, budget));
    for name in graph.callees_first() {
        if program.functions[&name].calls().next().is_none() {
            continue;
        }
        let mut caller =
            std::mem::replace(&mut program.functions[&name], Function::new(Author::Library));
        // A recursive function pays for a larger frame at every level.
        let movable = match options.favours_size() && graph.is_recursive(name) {
            true => budget_at_first.min(SMALL),
            false => MOVABLE,
        };
        let mut room = FULL.saturating_sub(caller.size());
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
                _ if is_only_call && size <= movable => {
                    room = room.saturating_sub(size);
                    room > 0
                }
                ..=SMALL
                    if size <= budget
                        && hottest
                            .as_ref()
                            .is_none_or(|it| depth > 0 || it.contains(&(name, origin, callee)))
                        && (heat.at(name, origin) > 0 || makes_closure(body, &records)) =>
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

/// The calls that gain most for their size and fit in `budget`, as their callers, blocks and callees.
fn hottest_calls(
    program: &Program,
    graph: &CallGraph,
    heat: &Heat,
    mut budget: usize,
) -> FxHashSet<(Symbol, BlockId, Symbol)> {
    /// How many times as often code runs for each degree of heat.
    const ROUNDS: f64 = 8.0;
    let mut calls = Vec::new();
    for (&caller, function) in &program.functions {
        for block in function.blocks.keys() {
            for callee in function.operands_in(block).filter_map(|operand| operand.address()) {
                let Some(size) = program.functions.get(&callee).map(Function::size) else {
                    continue;
                };
                if (TINY + 1..=SMALL).contains(&size)
                    && !graph.is_recursive(callee)
                    && graph.direct_calls(callee) > 1
                {
                    let gain = ROUNDS.powi(heat.at(caller, block) as i32) / size as f64;
                    calls.push((gain, size, (caller, block, callee)));
                }
            }
        }
    }
    calls.sort_by(|one, other| other.0.total_cmp(&one.0));
    let mut spend = |size| budget.checked_sub(size).inspect(|&left| budget = left).is_some();
    calls.into_iter().filter(|&(_, size, _)| spend(size)).map(|(.., call)| call).collect()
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
