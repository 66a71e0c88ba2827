//! Any call may move every object. So a value that may be an address, and may be needed after a
//! call, lives in a slot of its function's frame on the shadow stack, and is read at each use.

use super::{Builder, TOP};
use nanopass::Span;
use slotmap::SecondaryMap;
use splc_irs::ssa::{Function, Operand, Terminator, Value};
use splc_irs::{Binary, Operation, fault};

/// The shadow stack ends at `limit`.
pub fn save_roots(function: &mut Function, limit: i32) {
    let slots = slots(function);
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
    slots
        .values()
        .for_each(|&slot| _ = builder.add(Operation::Store(slot), &[Operand::Word(0), base]));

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

/// Gives a slot to each reference that is used in another block, or after a call in its own.
fn slots(function: &Function) -> SecondaryMap<Value, u32> {
    let mut slots = SecondaryMap::new();
    if !function.instructions().any(|(_, instruction)| instruction.operation == Operation::Call) {
        return slots;
    }
    let references = references(function);
    // The stretch of code without calls in which each value is defined.
    let (mut stretches, mut stretch) = (SecondaryMap::new(), 0);
    for (id, block) in &function.blocks {
        let mut note_use = |operand: Operand, stretches: &SecondaryMap<Value, u32>, stretch| {
            if let Some(value) = operand.value().filter(|&it| references.contains_key(it))
                && stretches.get(value) != Some(&stretch)
                && !slots.contains_key(value)
            {
                slots.insert(value, slots.len() as u32);
            }
        };
        stretch += 1;
        stretches.extend(block.parameters.iter().map(|&parameter| (parameter, stretch)));
        for (value, instruction) in function.instructions_in(id) {
            instruction.operands.iter().for_each(|&it| note_use(it, &stretches, stretch));
            stretch += u32::from(instruction.operation == Operation::Call);
            stretches.insert(value, stretch);
        }
        block.terminator.operands().for_each(|it| note_use(it, &stretches, stretch));
    }
    slots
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
