use nanopass::{Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::ssa::{Operand, Program, Substitution};
use splc_irs::{ENTRY, Operation};

/// Replaces a global that only ever holds one constant by it, and drops writes that nothing reads.
#[pass]
pub(super) fn propagate_globals(program: &mut Program) {
    // The run-time's globals may be used by code that is not here yet.
    if program.statics.globals.is_empty() || !program.statics.exports.is_empty() {
        return;
    }
    let mut constants = initial_values(program);
    let mut read = FxHashSet::default();
    for (_, instruction) in program.functions.values().flat_map(|function| function.instructions())
    {
        match instruction.operation {
            Operation::ReadGlobal(global) => _ = read.insert(global),
            Operation::WriteGlobal(global)
                if constants.get(&global) != Some(&instruction.operands[0]) =>
            {
                constants.remove(&global);
            }
            _ => {}
        }
    }
    for function in program.functions.values_mut() {
        let mut substitution = Substitution::default();
        for (value, instruction) in function.instructions() {
            match instruction.operation {
                Operation::ReadGlobal(global) | Operation::WriteGlobal(global)
                    if constants.contains_key(&global) =>
                {
                    substitution.replace(value, constants[&global]);
                }
                // A write has no uses, so replacing it only removes it.
                Operation::WriteGlobal(global) if !read.contains(&global) => {
                    substitution.replace(value, Operand::Word(0));
                }
                _ => {}
            }
        }
        substitution.apply(function);
    }
}

/// What each global holds by the time that anything can read it, as far as that is a constant.
fn initial_values(program: &Program) -> FxHashMap<Symbol, Operand> {
    let mut values: FxHashMap<_, _> =
        program.statics.globals.iter().map(|&it| (it, Operand::Word(0))).collect();
    let start = &program.functions[&Symbol::new(ENTRY)];
    let mut already_read = FxHashSet::default();
    for (_, instruction) in start.instructions_in(start.entry) {
        match (instruction.operation, instruction.operands.first()) {
            (Operation::Call, _) => break,
            (Operation::ReadGlobal(global), _) => _ = already_read.insert(global),
            (Operation::WriteGlobal(global), Some(&value))
                if value.value().is_none() && !already_read.contains(&global) =>
            {
                values.insert(global, value);
            }
            _ => {}
        }
    }
    values
}
