//! A function that gives two results allocates a pair, which its caller reads and drops. If the caller
//! then allocates too, it can fill that pair again:
//!
//! ```text
//! %pair = call @parse, %text           %pair = call @parse, %text
//! %value = (load 0) %pair              %value = (load 0) %pair
//! %rest = (load 1) %pair               %rest = (load 1) %pair
//! %next = neg %value                   %next = neg %value
//! %new = allocate %next, %rest         (store 0) %next, %pair
//! return %new                          return %pair
//! ```
//!
//! A value is *sole* if no other can lead to its cell: it is a new cell, or the result of a function
//! that returns only such values, and it is never stored or passed on.

use nanopass::{Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::ssa::{
    BlockId, Flow, Function, Operand, Program, Substitution, Terminator, Use, Uses, Value,
};
use splc_irs::{Binary, Heap, Operation};

/// How many blocks are searched for a later use of a cell, before it is taken to be alive.
const FARTHEST_SEARCH: usize = 64;

/// Fills a cell that is known to be dead, in place of allocating another.
#[pass]
pub(super) fn reuse_cells(program: &mut Program) {
    if program.statics.heap() == Heap::Cells {
        let makers = makers(program);
        program.functions.values_mut().for_each(|function| reuse(function, &makers));
    }
}

/// The functions whose result is sole, or else zero.
fn makers(program: &Program) -> FxHashSet<Symbol> {
    let (mut spoilt, mut dependants) = (Vec::new(), FxHashMap::<Symbol, Vec<Symbol>>::default());
    for (&name, function) in &program.functions {
        let uses = std::cell::LazyCell::new(|| Uses::of(function));
        for block in function.blocks.values() {
            let callee = match &block.terminator {
                Terminator::TailCall(call, _) => call[0].address(),
                Terminator::Return(Operand::Word(0)) => continue,
                Terminator::Return(result) => {
                    let is_kept_close =
                        || result.value().is_some_and(|it| is_only_read(function, &uses, it));
                    match function.defining(*result) {
                        Some(made) if made.operation == Operation::Allocate && is_kept_close() => {
                            continue;
                        }
                        Some(made) if made.operation == Operation::Call && is_kept_close() => {
                            made.operands[0].address()
                        }
                        _ => None,
                    }
                }
                _ => continue,
            };
            match callee {
                Some(callee) => dependants.entry(callee).or_default().push(name),
                None => spoilt.push(name),
            }
        }
    }
    let mut makers: FxHashSet<_> = program.functions.keys().copied().collect();
    while let Some(name) = spoilt.pop() {
        makers.remove(&name);
        spoilt.extend(dependants.remove(&name).into_iter().flatten());
    }
    makers
}

/// Whether `value` is only loaded from, tested or returned.
fn is_only_read(function: &Function, uses: &Uses, value: Value) -> bool {
    uses.of_value(value).all(|place| match place {
        Use::Instruction { user, .. } => matches!(
            function.instruction(user).operation,
            Operation::Load(_)
                | Operation::Require(_)
                | Operation::Binary(Binary::Equal | Binary::NotEqual)
        ),
        Use::Terminator { block, .. } => {
            !matches!(function.blocks[block].terminator, Terminator::TailCall(..))
        }
        Use::Argument { .. } => false,
    })
}

fn reuse(function: &mut Function, makers: &FxHashSet<Symbol>) {
    let is_made = |call: &[Operand]| call[0].address().is_some_and(|name| makers.contains(&name));
    if !function.calls().any(is_made) {
        return;
    }
    let (uses, homes, flow) = (Uses::of(function), function.homes(), Flow::of(function));
    let (mut reuses, mut substitution) = (FxHashMap::default(), Substitution::default());
    for &block in flow.order() {
        // The sole cells that have been read since the last call. Across a call, one would keep garbage.
        let mut read: Vec<Value> = Vec::new();
        for (position, (value, instruction)) in function.instructions_in(block).enumerate() {
            match (instruction.operation, &instruction.operands[..]) {
                (Operation::Call, _) => read.clear(),
                (Operation::Load(_), &[Operand::Value(cell)])
                    if function.defining(cell.into()).is_some_and(|it| {
                        it.operation == Operation::Call && is_made(&it.operands)
                    }) && !read.contains(&cell) =>
                {
                    read.push(cell);
                }
                // The fields of a closure never change.
                (Operation::Allocate, [first, _]) if first.address().is_none() => {
                    let is_free = |cell| {
                        is_only_read(function, &uses, cell)
                            && is_dead(function, &uses, cell, homes[cell], (block, position))
                    };
                    if let Some(index) = read.iter().position(|&cell| is_free(cell)) {
                        reuses.insert(value, read.remove(index));
                    }
                }
                _ => {}
            }
        }
    }
    for &block in flow.order().iter().filter(|_| !reuses.is_empty()) {
        for value in std::mem::take(&mut function.blocks[block].instructions) {
            if let Some(&cell) = reuses.get(&value) {
                let allocation = function.instruction(value).clone();
                for (index, field) in (0..).zip(allocation.operands) {
                    let is_there = function.defining(field).is_some_and(|it| {
                        it.operation == Operation::Load(index) && it.operands[0] == cell.into()
                    });
                    if !is_there {
                        function.append(
                            block,
                            Operation::Store(index),
                            &[field, cell.into()],
                            allocation.span,
                        );
                    }
                }
                substitution.replace(value, cell.into());
            }
            function.blocks[block].instructions.push(value);
        }
    }
    substitution.apply(function);
}

/// Whether nothing uses `cell` from this position in a block on, until its `home` defines it again.
fn is_dead(
    function: &Function,
    uses: &Uses,
    cell: Value,
    home: BlockId,
    (block, position): (BlockId, usize),
) -> bool {
    let rest = function
        .instructions_in(block)
        .skip(position)
        .flat_map(|(_, each)| each.operands.iter().copied());
    let is_used_in = |other| {
        uses.of_value(cell).any(
            |(Use::Instruction { block, .. }
             | Use::Terminator { block, .. }
             | Use::Argument { block, .. })| block == other,
        )
    };
    let (mut pending, mut seen) = (vec![block], FxHashSet::from_iter([home]));
    while let Some(source) = pending.pop() {
        let targets = function.blocks[source].terminator.edges().iter().map(|edge| edge.target);
        for target in targets.filter(|&target| seen.insert(target)).collect::<Vec<_>>() {
            if is_used_in(target) || seen.len() > FARTHEST_SEARCH {
                return false;
            }
            pending.push(target);
        }
    }
    rest.chain(function.blocks[block].terminator.operands()).all(|operand| operand != cell.into())
}
