use crate::shared::KnownRecords;
use nanopass::pass;
use rustc_hash::FxHashMap;
use splc_irs::Operation;
use splc_irs::ssa::{
    BlockId, Dominators, Flow, Function, Instruction, Operand, Program, Substitution, TreeStep,
    Value,
};

/// Reuses a result that a dominating instruction has computed, or has put in an unchanging field.
#[pass]
pub(super) fn number_values(program: &mut Program) {
    let records = KnownRecords::of(&program.statics);
    program.functions.values_mut().for_each(|function| number(function, &records));
}

type Computation = (Operation, Operand, Option<Operand>);

fn number(function: &mut Function, records: &KnownRecords) {
    let dominators = Dominators::of(&Flow::of(function));
    let mut substitution = Substitution::default();
    // The walk never returns to a subtree, so an entry that does not dominate can be overwritten.
    let mut computed: FxHashMap<Computation, (Value, BlockId)> = FxHashMap::default();
    for &step in dominators.walk() {
        let TreeStep::Enter(block) = step else { continue };
        for position in 0..function.blocks[block].instructions.len() {
            let value = function.blocks[block].instructions[position];
            substitution.update(function, value);
            let instruction = function.instruction(value);
            if let Some(field) = records.read(function, instruction) {
                substitution.replace(value, field);
            } else if let Some(key) = computation(instruction) {
                match computed.get(&key).filter(|&&(_, home)| dominators.dominates(home, block)) {
                    Some(&(earlier, _)) => substitution.replace(value, earlier.into()),
                    None => _ = computed.insert(key, (value, block)),
                }
            }
        }
    }
    substitution.apply(function);
}

/// All that the result depends on, spelt alike for `a < b` and `b > a`.
fn computation(instruction: &Instruction) -> Option<Computation> {
    if !instruction.effects().is_repeatable() {
        return None;
    }
    match (instruction.as_binary(), &instruction.operands[..]) {
        (Some((operator, left, right)), _) => match operator.mirrored() {
            Some(mirrored) if left.value() < right.value() => {
                Some((mirrored.into(), right, Some(left)))
            }
            _ => Some((operator.into(), left, Some(right))),
        },
        (None, &[operand]) => Some((instruction.operation, operand, None)),
        _ => None,
    }
}
