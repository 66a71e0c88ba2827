use nanopass::Symbol;
use rustc_hash::FxHashMap;
use splc_irs::dynamic::layout::{CODE, has_arity};
use splc_irs::middle::core::{Record, Statics};
use splc_irs::ssa::{Function, Instruction, Operand, Operands};
use splc_irs::{Heap, Operation};

/// Sees into the records whose making is in sight: the static ones, and fresh allocations.
pub struct KnownRecords {
    statics: FxHashMap<Symbol, Operands>,
    /// The field of a closure that holds its code.
    pub code_field: usize,
}

impl KnownRecords {
    /// Reads the static records.
    pub fn of(statics: &Statics) -> KnownRecords {
        let fields = |record: &Record| record.fields.iter().map(Operand::from).collect();
        let records = statics.records.iter().map(|record| (record.name, fields(record)));
        KnownRecords {
            statics: records.collect(),
            code_field: if statics.heap() == Heap::Objects { CODE as usize } else { 0 },
        }
    }

    /// The fields that `record` was made with.
    pub fn fields<'a>(&'a self, function: &'a Function, record: Operand) -> Option<&'a [Operand]> {
        match (record, function.defining(record)) {
            (Operand::Address(name), _) => Some(self.statics.get(&name)?),
            (_, Some(Instruction { operation: Operation::Allocate, operands, .. })) => {
                Some(operands)
            }
            _ => None,
        }
    }

    /// The code of a record with these fields, if it looks like a closure.
    pub fn code(&self, fields: &[Operand]) -> Option<Symbol> {
        fields.get(self.code_field)?.address()
    }

    /// The result of `instruction`, if it reads an unchanging field of a known record.
    pub fn read(&self, function: &Function, instruction: &Instruction) -> Option<Operand> {
        let fields = || self.fields(function, instruction.operands[0]);
        match instruction.operation {
            Operation::Field(index) => fields()?.get(index as usize).copied(),
            // Behind a check that fails, a call must not become a direct one with the wrong arguments.
            Operation::Code(arity) => match *fields()? {
                [Operand::Word(header), code, ..] if has_arity(header, arity as usize) => {
                    Some(code)
                }
                _ => None,
            },
            _ => None,
        }
    }
}
