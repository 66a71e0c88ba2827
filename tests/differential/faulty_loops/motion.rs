//! Passes that move instructions out of loops, or drop them.

use super::Care::{self, Careful, Careless};
use super::shape::{Shape, split};
use nanopass::Span;
use splc_irs::ssa::{Assignments, Dominators, Flow, Function, Instruction, Operand};
use splc_irs::{Binary, Effects, Operation};

/// Hoists invariant arithmetic. The mistake: a division may rely on a test of its divisor.
pub(super) fn hoist_divisions(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    hoist(function, shape, |_, it| {
        it.as_binary().is_some() && (care == Careless || it.effects() == Effects::PURE)
    })
}

/// Hoists the checks that start a turn. The mistake: the loop may not go round at all.
pub(super) fn hoist_checks(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let counter = shape.counter(function)?;
    let goes_round = counter.range().is_some_and(|(start, bound)| {
        counter.comparison.apply(start as i32, bound as i32) != Some(0)
    });
    (goes_round || care == Careless).then_some(())?;
    let first = shape.blocks.iter().take(2).flat_map(|&block| function.instructions_in(block));
    let (_, check) = { first }.find(|(_, it)| !it.effects().is_removable())?;
    let check = check.clone();
    let is_invariant = matches!(check.operation, Operation::Require(_))
        && !shape.defines(function, check.operands[0]);
    is_invariant.then(|| _ = shape.prepare(function, check.operation, &check.operands))
}

/// Hoists a load from a record that the loop does not change. The mistake: it has other names.
pub(super) fn hoist_loads(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    (!shape.has(function, Operation::Call)).then_some(())?;
    hoist(function, shape, |function, load| {
        let Operation::Load(index) = load.operation else { return false };
        let disturbs = |it: &Instruction| {
            it.operation == Operation::Store(index)
                && (care == Careful || it.operands[1] == load.operands[0])
        };
        is_record(function, shape, load.operands[0])
            && !shape.instructions(function).any(|(_, it)| disturbs(it))
    })
}

/// Keeps a global in a variable, and stores it after the loop. The mistake: a call may use it.
pub(super) fn sink_global_stores(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let global = shape.instructions(function).find_map(|(_, it)| match it.operation {
        Operation::WriteGlobal(global) => Some(global),
        _ => None,
    })?;
    let accesses = [Operation::ReadGlobal(global), Operation::WriteGlobal(global)];
    (care == Careless || !shape.has(function, Operation::Call))
        .then(|| sink_stores(function, shape, accesses, &[]))
}

/// The same for a field. The mistake: the record has other names.
pub(super) fn sink_field_stores(function: &mut Function, shape: &Shape, care: Care) -> Option<()> {
    let (index, record) = shape.instructions(function).find_map(|(_, it)| match it.operation {
        Operation::Store(index) if is_record(function, shape, it.operands[1]) => {
            Some((index, it.operands[1]))
        }
        _ => None,
    })?;
    let accesses = [Operation::Load(index), Operation::Store(index)];
    let may_alias = shape
        .instructions(function)
        .any(|(_, it)| accesses.contains(&it.operation) && it.operands.last() != Some(&record));
    (!shape.has(function, Operation::Call) && (care == Careless || !may_alias))
        .then(|| sink_stores(function, shape, accesses, &[record]))
}

/// Drops a store that a later one in its block overwrites. The mistake: a load between them may
/// name the record differently.
pub(super) fn drop_dead_stores(function: &mut Function, care: Care) {
    let mut dead = Vec::new();
    for block in function.blocks.keys() {
        let mut overwritten: Vec<(u32, Operand)> = Vec::new();
        for (value, instruction) in function.instructions_in(block).rev() {
            match (instruction.operation, &instruction.operands[..]) {
                (Operation::Store(index), &[_, record]) => {
                    dead.extend(overwritten.contains(&(index, record)).then_some(value));
                    overwritten.push((index, record));
                }
                (Operation::Load(index), &[record]) => {
                    overwritten.retain(|it| it.0 != index || (care == Careless && it.1 != record))
                }
                (Operation::Call, _) => overwritten.clear(),
                _ => {}
            }
        }
    }
    function.retain_values(|value| !dead.contains(&value));
}

fn hoist(
    function: &mut Function,
    shape: &Shape,
    may_move: impl Fn(&Function, &Instruction) -> bool,
) -> Option<()> {
    loop {
        let (value, _) = shape.instructions(function).find(|(_, it)| {
            it.operands.iter().all(|&it| !shape.defines(function, it)) && may_move(function, it)
        })?;
        for &block in &shape.blocks {
            function.blocks[block].instructions.retain(|&it| it != value);
        }
        function.blocks[shape.preheader].instructions.push(value);
    }
}

/// Whether `operand` has been made or used as a record by the time that the loop starts.
fn is_record(function: &Function, shape: &Shape, operand: Operand) -> bool {
    let flow = Flow::of(function);
    let dominators = Dominators::of(&flow);
    let earlier = std::iter::successors(Some(shape.preheader), |&it| dominators.parent(it));
    earlier.flat_map(|it| function.instructions_in(it)).any(|(value, it)| match it.operation {
        Operation::Allocate => operand == value.into(),
        Operation::Load(_) | Operation::Store(_) => it.operands.last() == Some(&operand),
        _ => false,
    })
}

fn sink_stores(
    function: &mut Function,
    shape: &Shape,
    [read, write]: [Operation; 2],
    record: &[Operand],
) {
    let mut assignments = Assignments::default();
    let variable = assignments.add_variable(function);
    let start = shape.prepare(function, read, record);
    let end = function.blocks[shape.preheader].instructions.len();
    assignments.assign(shape.preheader, end, variable, start);
    for &block in &shape.blocks {
        for (position, value) in function.blocks[block].instructions.clone().into_iter().enumerate()
        {
            let instruction = function.instruction_mut(value);
            let copied = match &instruction.operands[..] {
                operands if instruction.operation == read && operands == record => variable.into(),
                [new, operands @ ..] if instruction.operation == write && operands == record => {
                    assignments.assign(block, position + 1, variable, value.into());
                    *new
                }
                _ => continue,
            };
            instruction.operation = Binary::Add.into();
            instruction.operands = [copied, Operand::Word(0)].into();
        }
    }
    for &exit in &shape.exits {
        let block = split(function, exit);
        function.append(block, write, &[&[variable.into()], record].concat(), Span::NONE);
    }
    assignments.resolve(function);
}
