//! Any call may move every object. So a value that may be an address, and may be needed after a
//! call, lives in a slot of its function's frame on the shadow stack, and is read at each use.
//! A slot whose value is dead is cleared before the next call, so that it keeps nothing.

use super::lifetimes::Lifetimes;
use super::{Builder, TOP};
use nanopass::Span;
use slotmap::SecondaryMap;
use splc_irs::ssa::{Function, Operand, Terminator, Value};
use splc_irs::{Binary, Operation, fault};

/// The shadow stack ends at `limit`.
pub(super) fn save_roots(function: &mut Function, limit: i32) {
    if !function.instructions().any(|(_, instruction)| instruction.operation == Operation::Call) {
        return;
    }
    let Lifetimes { slots, stale } = Lifetimes::of(function, &references(function));
    if slots.is_empty() {
        return;
    }
    let blocks: Vec<_> = function.blocks.keys().collect();
    let mut bodies: SecondaryMap<_, _> = function
        .blocks
        .iter_mut()
        .map(|(id, it)| (id, std::mem::take(&mut it.instructions)))
        .collect();
    let mut builder = Builder { block: function.entry, function, span: Span::NONE };
    let base = builder.read(TOP);
    let top = builder.add(Binary::Add, &[base, Operand::Word(slots.len() as i32)]);
    let fits = builder.add(Binary::LessOrEqual, &[top, Operand::Word(limit)]);
    builder.add(Operation::Require(fault::STACK_OVERFLOW.into()), &[fits]);
    builder.write(TOP, top);
    let clear = |builder: &mut Builder, slot| {
        builder.add(Operation::Store(slot), &[Operand::Word(0), base]);
    };
    slots.values().for_each(|&slot| clear(&mut builder, slot));

    let save = |builder: &mut Builder, value: Value| {
        slots.get(value).map(|&slot| builder.add(Operation::Store(slot), &[value.into(), base]));
    };
    let restore = |builder: &mut Builder, operand: &mut Operand| {
        if let Some(&slot) = operand.value().and_then(|value| slots.get(value)) {
            *operand = builder.add(Operation::Load(slot), &[base]);
        }
    };
    for block in blocks {
        builder.block = block;
        builder.function.blocks[block]
            .parameters
            .clone()
            .into_iter()
            .for_each(|it| save(&mut builder, it));
        for value in bodies.remove(block).unwrap_or_default() {
            let mut instruction = builder.function.instruction(value).clone();
            builder.span = instruction.span;
            instruction.operands.iter_mut().for_each(|operand| restore(&mut builder, operand));
            *builder.function.instruction_mut(value) = instruction;
            stale.get(value).into_iter().flatten().for_each(|&slot| clear(&mut builder, slot));
            builder.function.blocks[block].instructions.push(value);
            save(&mut builder, value);
        }
        let mut terminator = std::mem::take(&mut builder.function.blocks[block].terminator);
        terminator.change_operands(|operand| restore(&mut builder, operand));
        if matches!(terminator, Terminator::Return(_) | Terminator::TailCall(..)) {
            builder.write(TOP, base);
        }
        builder.function.blocks[block].terminator = terminator;
    }
}

/// The values that may be addresses on the heap. Arithmetic and `peek` give only bits.
fn references(function: &Function) -> SecondaryMap<Value, ()> {
    let read = function.instructions().filter(|(_, each)| {
        matches!(each.operation, Operation::Load(_) | Operation::ReadGlobal(_) | Operation::Call)
    });
    let mut pending: Vec<_> =
        read.map(|(value, _)| value).chain(function.parameters().iter().copied()).collect();
    let mut passed_to: SecondaryMap<Value, Vec<Value>> = SecondaryMap::new();
    for (parameter, argument) in function.arguments() {
        if let Some(entry) = argument.value().and_then(|it| passed_to.entry(it)) {
            entry.or_default().push(parameter);
        }
    }
    let mut references = SecondaryMap::new();
    while let Some(value) = pending.pop() {
        references.insert(value, ());
        pending.extend(passed_to.remove(value).into_iter().flatten());
    }
    references
}
