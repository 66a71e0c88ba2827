//! Passes that copy, join or delete loops.

use super::Care::{self, Careful, Careless};
use super::shape::{Shape, decide, edge, edge_mut};
use splc_irs::ssa::{Assignments, Edge, Function, Operand, Terminator};
use splc_irs::{Binary, Effects, Operation};

/// Puts a copy of the first turn before the loop. The mistake: the copy has no test.
pub(super) fn peel(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let (counter, mut assignments) = (shape.counter(function)?, Assignments::default());
    let copies = shape.copy(function, &mut assignments);
    edge_mut(function, (shape.preheader, 0)).target = copies[&shape.header];
    for &(latch, position) in &shape.back_edges {
        edge_mut(function, (copies[&latch], position)).target = shape.header;
    }
    if care == Careless {
        decide(function, (copies[&shape.header], counter.stay));
    }
    assignments.resolve(function);
    Some(())
}

/// Does two turns for each test, if their number is even. The mistake: it rounds that number down.
pub(super) fn unroll(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let counter = shape.counter(function)?;
    let ((start, bound), step) = (counter.range()?, i64::from(counter.step));
    let (Binary::Less, 1.., 1..) = (counter.comparison, step, bound - start) else { return None };
    i32::try_from(bound + step - 1).ok()?;
    let turns = (bound - start + if care == Careful { step - 1 } else { 0 }) / step;
    (turns % 2 == 0).then_some(())?;

    let mut assignments = Assignments::default();
    let copies = shape.copy(function, &mut assignments);
    for &(latch, position) in &shape.back_edges {
        edge_mut(function, (latch, position)).target = copies[&shape.header];
        edge_mut(function, (copies[&latch], position)).target = shape.header;
    }
    decide(function, (copies[&shape.header], counter.stay));
    assignments.resolve(function);
    Some(())
}

/// Makes a loop for each outcome of an invariant test. The mistake: a call may change a global.
pub(super) fn unswitch(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let (block, test) = shape.blocks.iter().find_map(|&block| {
        let Terminator::Branch(test, _) = function.blocks[block].terminator else { return None };
        Some((block, compute_before(function, shape, test, care)?))
    })?;
    let mut assignments = Assignments::default();
    let copies = shape.copy(function, &mut assignments);
    let then = edge(function, (shape.preheader, 0)).clone();
    let otherwise = Edge { target: copies[&shape.header], ..then.clone() };
    function.blocks[shape.preheader].terminator = Terminator::Branch(test, [then, otherwise]);
    decide(function, (block, 0));
    decide(function, (copies[&block], 1));
    assignments.resolve(function);
    Some(())
}

fn compute_before(
    function: &mut Function,
    shape: &Shape,
    it: Operand,
    care: Care,
) -> Option<Operand> {
    if !shape.defines(function, it) {
        return Some(it);
    }
    let instruction = function.defining(it)?.clone();
    let is_invariant = match instruction.operation {
        Operation::ReadGlobal(global) => {
            !shape.has(function, Operation::WriteGlobal(global))
                && (care == Careless || !shape.has(function, Operation::Call))
        }
        _ => instruction.effects() == Effects::PURE,
    };
    is_invariant.then_some(())?;
    let operands = instruction.operands.iter().map(|&it| compute_before(function, shape, it, care));
    let operands: Vec<_> = operands.collect::<Option<_>>()?;
    Some(shape.prepare(function, instruction.operation, &operands))
}

/// Joins a loop with the next, if they count alike. The mistake: it keeps output and faults in
/// order, but not reads and writes.
pub(super) fn fuse(function: &mut Function, first: &Shape, care: Care) -> Option<()> {
    let (&[first_exit], &[first_back]) = (&first.exits[..], &first.back_edges[..]) else {
        return None;
    };
    let between = edge(function, first_exit).target;
    let second = Shape::at(function, function.blocks[between].terminator.edges().first()?.target)?;
    let (&[second_exit], &[second_back]) = (&second.exits[..], &second.back_edges[..]) else {
        return None;
    };
    let [one, other] = [first.counter(function)?, second.counter(function)?];
    let counts = [&one, &other].map(|it| (it.start, it.step, it.comparison, it.bound));
    let effects = [first, &second].map(|it| it.effects(function));
    let is_independent = match care {
        Careful => effects[0].commutes_with(effects[1]),
        Careless => !effects.iter().all(|it| it.intersects(Effects::IO | Effects::FAULTS)),
    };
    let uses_first =
        second.blocks.iter().chain([&between]).any(|&block| {
            function.operands_in(block).any(|operand| first.defines(function, operand))
        });
    let is_adjacent = second.preheader == between
        && function.blocks[between].parameters.is_empty()
        && function.blocks[between].instructions.is_empty();
    let only_tests = [first, &second]
        .iter()
        .all(|it| it.blocks.len() > 1 && function.blocks[it.header].instructions.len() == 1);
    (counts[0] == counts[1] && is_independent && !uses_first && is_adjacent && only_tests)
        .then_some(())?;

    let starts = edge(function, (between, 0)).arguments.clone();
    edge_mut(function, (first.preheader, 0)).arguments.extend(starts);
    *edge_mut(function, first_exit) = edge(function, second_exit).clone();
    let onward = Edge { target: second.header, arguments: Vec::new() };
    let mut back = std::mem::replace(edge_mut(function, first_back), onward);
    back.arguments.extend(&edge(function, second_back).arguments);
    *edge_mut(function, second_back) = back;
    decide(function, (second.header, other.stay));
    let [header, old] = function.blocks.get_disjoint_mut([first.header, second.header])?;
    header.parameters.append(&mut old.parameters);
    header.instructions.append(&mut old.instructions);
    function.blocks.remove(between).map(drop)
}

/// Skips a counted loop whose results nothing uses. The mistake: a check in it may fail.
pub(super) fn delete(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let (_, &[exit]) = (shape.counter(function)?, &shape.exits[..]) else { return None };
    let effects = shape.effects(function);
    let has_effect = match care {
        Careful => !effects.is_removable(),
        Careless => effects.intersects(Effects::WRITES | Effects::IO),
    };
    // The header still runs once, so only what a turn changes must be unused.
    let outside = function.blocks.keys().filter(|block| !shape.blocks.contains(block));
    let is_used = outside
        .flat_map(|block| function.operands_in(block))
        .chain(edge(function, exit).arguments.iter().copied())
        .any(|operand| shape.defines(function, operand));
    (!has_effect && !is_used).then(|| decide(function, exit))
}
