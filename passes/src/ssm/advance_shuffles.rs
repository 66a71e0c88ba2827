use nanopass::pass;
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::ssa::{BlockId, Dominators, Edge, Flow, Function, Operand, Terminator, Value};
use splc_irs::words::Program;

/// Has a loop that passes its variables round, as in `a, b = b, a % b`, do so before its test.
///
/// Such copies cannot be coalesced away. On the backward edge they would need the new values in
/// slots of their own, but before the test they are part of the trees that compute those.
#[pass]
pub(super) fn advance_shuffles(program: &mut Program) {
    for function in program.0.functions.values_mut().filter(|function| function.blocks.len() > 1) {
        let flow = Flow::of(function);
        let mut renamed = FxHashMap::default();
        for &block in flow.order() {
            let Terminator::Branch(_, edges) = &function.blocks[block].terminator else { continue };
            let backward =
                edges.iter().find(|edge| flow.position(edge.target) <= flow.position(block));
            let values = backward.map_or(Vec::new(), |edge| shuffled(edge, function));
            if !values.is_empty() && values.iter().all(|value| !renamed.contains_key(value)) {
                let test_block = split_off_test(block, &values, function);
                let copies =
                    function.blocks[test_block].parameters.iter().map(|&copy| (copy, test_block));
                renamed.extend(values.into_iter().zip(copies));
            }
        }
        if !renamed.is_empty() {
            rename(function, &renamed);
        }
    }
}

/// The arguments that are changing parameters themselves, and those that replace such a parameter.
fn shuffled(edge: &Edge, function: &Function) -> Vec<Value> {
    let parameters =
        function.blocks[edge.target].parameters.iter().map(|&each| Operand::from(each));
    let moves =
        || parameters.clone().zip(edge.arguments.iter().copied()).filter(|(to, from)| to != from);
    let (targets, sources): (FxHashSet<_>, FxHashSet<_>) = moves().unzip();
    let mut seen = FxHashSet::default();
    let tangled = moves().filter(|(to, from)| targets.contains(from) || sources.contains(to));
    tangled.filter_map(|(_, from)| from.value()).filter(|&value| seen.insert(value)).collect()
}

/// Moves the branch of `block`, with its comparison, to a new block that is passed `values`.
fn split_off_test(block: BlockId, values: &[Value], function: &mut Function) -> BlockId {
    let test_block = function.add_block();
    values.iter().for_each(|_| _ = function.add_parameter(test_block));
    let jump = Terminator::jump(test_block, values.iter().map(|&value| value.into()).collect());
    let branch = std::mem::replace(&mut function.blocks[block].terminator, jump);
    let is_test =
        |last: &mut Value| branch.own_operands() == [(*last).into()] && !values.contains(last);
    let test = function.blocks[block].instructions.pop_if(is_test);
    function.blocks[test_block].instructions.extend(test);
    function.blocks[test_block].terminator = branch;
    test_block
}

/// Uses each copy instead of its original, from the block that has the copy on.
fn rename(function: &mut Function, renamed: &FxHashMap<Value, (Value, BlockId)>) {
    let flow = Flow::of(function);
    let dominators = Dominators::of(&flow);
    for &block in flow.order() {
        function.change_operands_in(block, |operand| {
            if let Some(&(copy, home)) = operand.value().and_then(|value| renamed.get(&value))
                && dominators.dominates(home, block)
            {
                *operand = copy.into();
            }
        });
    }
}
