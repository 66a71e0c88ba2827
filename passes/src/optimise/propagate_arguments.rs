use crate::shared::CallGraph;
use nanopass::{Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::ssa::{Operand, Program, Substitution};

/// Replaces a parameter by the constant that every call passes for it.
#[pass]
pub(super) fn propagate_arguments(program: &mut Program) {
    let graph = CallGraph::of(program);
    // A parameter has no entry until it is passed something, and `None` once that varies.
    let mut passed: FxHashMap<(Symbol, usize), Option<Operand>> = FxHashMap::default();
    for group in graph.groups().iter().rev() {
        // Calls within the group are counted before any member changes, and those out of it after.
        if graph.is_recursive(group[0]) {
            group.iter().for_each(|&name| note_calls(program, name, &mut passed));
        }
        for &name in group.iter().filter(|&&name| graph.knows_all_calls(name)) {
            let function = &mut program.functions[&name];
            let mut substitution = Substitution::default();
            for (position, &parameter) in function.parameters().iter().enumerate() {
                if let Some(&Some(constant)) = passed.get(&(name, position)) {
                    substitution.replace(parameter, constant);
                }
            }
            substitution.apply(function);
        }
        group.iter().for_each(|&name| note_calls(program, name, &mut passed));
    }
}

fn note_calls(
    program: &Program,
    caller: Symbol,
    passed: &mut FxHashMap<(Symbol, usize), Option<Operand>>,
) {
    let function = &program.functions[&caller];
    for call in function.calls() {
        let Some(callee) = call[0].address() else { continue };
        for (position, &argument) in call[1..].iter().enumerate() {
            let is_handed_on = callee == caller
                && argument.value().as_ref() == function.parameters().get(position);
            if !is_handed_on {
                let constant = argument.value().is_none().then_some(argument);
                let known = passed.entry((callee, position)).or_insert(constant);
                *known = known.filter(|&earlier| earlier == argument);
            }
        }
    }
}
