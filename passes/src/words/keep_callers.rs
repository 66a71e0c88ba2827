use crate::Options;
use nanopass::{Symbol, pass};
use rustc_hash::FxHashSet;
use splc_irs::ssa::{Function, Operand, Program, Terminator};
use splc_irs::{Author, Effects, Operation};

/// Turns the user's tail calls of the library into plain calls, so that a fault there finds the
/// line of the call on the stack.
///
/// A function that may tail-call the user's code in turn is exempt, or a loop would take stack.
#[pass]
pub(super) fn keep_callers(program: &mut Program, options: &Options) {
    if options.favours_size() {
        return;
    }
    let mut callees = dead_ends(program);
    callees.retain(|name| may_fault(&program.functions[name]));
    for function in program.functions.values_mut().filter(|it| it.author == Author::User) {
        for block in function.blocks.keys().collect::<Vec<_>>() {
            if let Terminator::TailCall(call, span) = function.blocks[block].terminator.clone()
                && call[0].address().is_some_and(|callee| callees.contains(&callee))
            {
                let result = function.append(block, Operation::Call, &call, span);
                function.blocks[block].terminator = Terminator::Return(result.into());
            }
        }
    }
}

/// The library's functions whose tail calls lead only to each other.
fn dead_ends(program: &Program) -> FxHashSet<Symbol> {
    let library = program.functions.iter().filter(|(_, it)| it.author == Author::Library);
    let mut ends: FxHashSet<Symbol> = library.map(|(&name, _)| name).collect();
    loop {
        let stays = |callee: Operand| callee.address().is_some_and(|name| ends.contains(&name));
        let leaves = |name: &&Symbol| !tail_callees(&program.functions[*name]).all(stays);
        let leaving: FxHashSet<Symbol> = ends.iter().filter(leaves).copied().collect();
        if leaving.is_empty() {
            return ends;
        }
        ends.retain(|name| !leaving.contains(name));
    }
}

fn may_fault(function: &Function) -> bool {
    let risky = Effects::FAULTS | Effects::ALLOCATES;
    function.instructions().any(|(_, each)| each.effects().intersects(risky))
        || tail_callees(function).next().is_some()
}

fn tail_callees(function: &Function) -> impl Iterator<Item = Operand> {
    function.blocks.values().filter_map(|block| match &block.terminator {
        Terminator::TailCall(call, _) => Some(call[0]),
        _ => None,
    })
}
