use super::remove_dead_code::remove_dead_code_in;
use crate::shared::CallGraph;
use nanopass::{Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::ssa::{Function, Operand, Program};

/// Removes the parameters that a function does not use, or only hands on to itself.
#[pass]
pub(super) fn remove_dead_arguments(program: &mut Program) {
    let graph = CallGraph::of(program);
    let mut kept: FxHashMap<Symbol, Vec<bool>> = FxHashMap::default();
    // Callees go first, since dropping an argument may leave the caller's own parameter unused.
    for group in graph.groups() {
        for &name in group {
            let function = &mut program.functions[&name];
            drop_arguments(function, |callee| kept.get(&callee));
        }
        let mut in_group = FxHashMap::default();
        for &name in group.iter().filter(|&&name| graph.knows_all_calls(name)) {
            let function = &mut program.functions[&name];
            let used = used_parameters(name, function);
            if used.contains(&false) {
                let mut is_used = used.iter();
                function.blocks[function.entry]
                    .parameters
                    .retain(|_| is_used.next() == Some(&true));
                in_group.insert(name, used);
            }
        }
        if !in_group.is_empty() {
            group.iter().for_each(|name| {
                drop_arguments(&mut program.functions[name], |it| in_group.get(&it))
            });
            kept.extend(in_group);
        }
    }
}

fn used_parameters(name: Symbol, function: &Function) -> Vec<bool> {
    let counts = function.use_counts();
    let self_calls: Vec<_> =
        function.calls().filter(|call| call[0] == Operand::Address(name)).collect();
    let parameters = function.parameters().iter().zip(1..).map(|(&parameter, position)| {
        let handed_on = self_calls.iter().filter(|call| call[position] == parameter.into()).count();
        counts.get(parameter).is_some_and(|&count| count as usize > handed_on)
    });
    parameters.collect()
}

fn drop_arguments<'a>(function: &mut Function, kept: impl Fn(Symbol) -> Option<&'a Vec<bool>>) {
    let mut changed = false;
    function.change_calls(|call| {
        if let Some(kept) = call[0].address().and_then(&kept) {
            let mut is_kept = [true].iter().chain(kept);
            call.retain(|_| is_kept.next() == Some(&true));
            changed = true;
        }
    });
    if changed {
        remove_dead_code_in(function);
    }
}
