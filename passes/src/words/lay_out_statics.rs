use super::link_collector::lacks_collector;
use nanopass::{Diagnostic, Span, Symbol, pass};
use splc_irs::middle::core::{Area, Record};
use splc_irs::ssa::{self, Definition, Function, Operand};
use splc_irs::{Binary, ENTRY, Intrinsic, Layout, ORIGIN, Operation, words};

/// Turns the addresses of data into numbers, and static records into code that fills them in.
///
/// The assembly language has no way to write data, so all that a target has to supply is zeroes.
#[pass]
pub(super) fn lay_out_statics(mut program: ssa::Program) -> Result<words::Program, Diagnostic> {
    if lacks_collector(&program) {
        return Err(words::needs_pass("link-collector", "data on the heap", Span::NONE));
    }
    let records = std::mem::take(&mut program.statics.records);
    let as_area = |record: &Record| Area::new(record.name, record.fields.len() as u32);
    program.statics.areas.extend(records.iter().map(as_area));
    fill_in(&records, &mut program.functions[&Symbol::new(ENTRY)]);

    let layout = Layout::of(&program.statics);
    for function in program.functions.values_mut() {
        function.change_operands(|operand| {
            if let Some(address) = operand.address().and_then(|name| layout.address(name)) {
                *operand = Operand::Word(address);
            }
        });
        make_sums(function, &layout);
    }
    Ok(words::Program(program))
}

fn fill_in(records: &[Record], start: &mut Function) {
    let mut stores = Vec::new();
    for record in records {
        for (index, field) in (0..).zip(&record.fields) {
            let operands = [field.into(), Operand::Address(record.name)];
            stores.push(start.define(Operation::Store(index), &operands, Span::NONE));
        }
    }
    start.blocks[start.entry].instructions.splice(..0, stores);
}

/// No later pass regroups sums, so an `offset` can be one now. An instruction cannot be a plain
/// number, so each bound becomes a sum with zero.
fn make_sums(function: &mut Function, layout: &Layout) {
    for definition in function.values.values_mut() {
        let Definition::Instruction(instruction) = definition else { continue };
        let bound = match instruction.operation {
            Operation::Intrinsic(Intrinsic::StaticsStart) => ORIGIN,
            Operation::Intrinsic(Intrinsic::StaticsEnd) => layout.end(),
            Operation::Offset => {
                instruction.operation = Binary::Add.into();
                continue;
            }
            _ => continue,
        };
        instruction.operation = Binary::Add.into();
        instruction.operands = [Operand::Word(bound), Operand::Word(0)].into();
    }
}
