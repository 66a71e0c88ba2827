use nanopass::pass;
use splc_irs::ssa::{Function, Operand, Program, Terminator};
use splc_irs::{Binary, Operation, Unary};

/// Branches on a word itself, rather than on comparing it with zero or on a negated comparison.
#[pass]
pub(super) fn simplify_conditions(program: &mut Program) {
    for function in program.functions.values_mut() {
        for block in function.blocks.keys().collect::<Vec<_>>() {
            while let Terminator::Branch(condition, _) = function.blocks[block].terminator
                && let Some((inner, is_negated)) = simpler_condition(function, condition)
                && let Terminator::Branch(condition, edges) = &mut function.blocks[block].terminator
            {
                *condition = inner;
                edges.swap(0, usize::from(is_negated));
            }
        }
    }
}

/// A simpler condition that decides `condition`, and whether it decides it the other way round.
fn simpler_condition(function: &Function, condition: Operand) -> Option<(Operand, bool)> {
    let instruction = function.defining(condition)?;
    match (instruction.operation, &instruction.operands[..]) {
        (
            Operation::Binary(operator @ (Binary::Equal | Binary::NotEqual)),
            &([inner, Operand::Word(0)] | [Operand::Word(0), inner]),
        ) => Some((inner, operator == Binary::Equal)),
        // Flipping the bits negates only the two truth values.
        (Operation::Unary(Unary::Not), &[inner]) if is_truth_value(function, inner) => {
            Some((inner, true))
        }
        _ => None,
    }
}

fn is_truth_value(function: &Function, operand: Operand) -> bool {
    let binary = function.defining(operand).and_then(|instruction| instruction.as_binary());
    binary.is_some_and(|(operator, ..)| operator.is_comparison())
}
