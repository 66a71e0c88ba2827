use super::remove_dead_code::remove_dead_code_in;
use nanopass::pass;
use slotmap::SecondaryMap;
use splc_irs::Operation::{Allocate, Field, Load, Store};
use splc_irs::ssa::{Assignments, Function, Instruction, Program, Use, Uses, Value};

/// How deep records within records are taken apart.
const MAX_NESTING: usize = 3;

/// Keeps the fields of a record in variables, if the record is only ever read and written in place.
#[pass]
pub(super) fn replace_scalars(program: &mut Program) {
    for function in program.functions.values_mut() {
        for _ in 0..MAX_NESTING {
            let records = private_records(function);
            if records.is_empty() {
                break;
            }
            dissolve(function, &records);
            remove_dead_code_in(function);
        }
    }
}

fn private_records(function: &Function) -> Vec<Value> {
    let allocations = function.instructions().filter(|(_, each)| each.operation == Allocate);
    let mut records: Vec<Value> = allocations.map(|(record, _)| record).collect();
    if !records.is_empty() {
        let uses = Uses::of(function);
        records.retain(|&record| {
            let size = function.instruction(record).operands.len();
            uses.of_value(record).all(|place| {
                let Use::Instruction { user, index, .. } = place else { return false };
                matches!(
                    (function.instruction(user).operation, index),
                    (Load(field) | Field(field), 0) | (Store(field), 1) if (field as usize) < size
                )
            })
        });
    }
    records
}

fn dissolve(function: &mut Function, records: &[Value]) {
    let mut assignments = Assignments::default();
    let mut fields: SecondaryMap<Value, Vec<Value>> = SecondaryMap::new();
    for &record in records {
        let size = function.instruction(record).operands.len();
        fields.insert(record, (0..size).map(|_| assignments.add_variable(function)).collect());
    }
    let mut dissolved = SecondaryMap::new();
    for block in function.blocks.keys() {
        for (position, (value, Instruction { operation, operands, .. })) in
            function.instructions_in(block).enumerate()
        {
            let record = if *operation == Allocate {
                Some(value)
            } else {
                operands.last().and_then(|it| it.value())
            };
            let Some(variables) = record.and_then(|record| fields.get(record)) else { continue };
            let mut assign =
                |variable, operand| assignments.assign(block, position, variable, operand);
            match *operation {
                Store(field) => assign(variables[field as usize], operands[0]),
                // The read becomes a variable too, which takes the field's value of the moment.
                Load(field) | Field(field) => assign(value, variables[field as usize].into()),
                _ => variables
                    .iter()
                    .zip(operands)
                    .for_each(|(&variable, &field)| assign(variable, field)),
            }
            dissolved.insert(value, ());
        }
    }
    assignments.resolve(function);
    function.retain_values(|value| !dissolved.contains_key(value));
}
