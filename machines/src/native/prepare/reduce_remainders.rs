use nanopass::pass;
use splc_irs::ssa::{Function, Operand, Terminator, Use, Uses};
use splc_irs::words::Program;
use splc_irs::{Binary, Operation};

/// Turns a remainder by a power of two into a mask, where all that matters is whether it is zero.
///
/// Elsewhere the two differ, for a remainder has the sign of the dividend.
#[pass]
pub fn reduce_remainders(program: &mut Program) {
    for function in program.0.functions.values_mut() {
        let uses = Uses::of(function);
        let masks = function.instructions().filter_map(|(value, instruction)| {
            let (Binary::Remainder, _, Operand::Word(divisor @ 1..)) = instruction.as_binary()?
            else {
                return None;
            };
            let is_only_tested =
                || uses.of_value(value).all(|place| tests_for_zero(function, place));
            (divisor.count_ones() == 1 && is_only_tested()).then_some((value, divisor - 1))
        });
        for (value, mask) in masks.collect::<Vec<_>>() {
            let instruction = function.instruction_mut(value);
            (instruction.operation, instruction.operands[1]) =
                (Binary::And.into(), Operand::Word(mask));
        }
    }
}

fn tests_for_zero(function: &Function, place: Use) -> bool {
    match place {
        Use::Instruction { user, index, .. } => {
            let user = function.instruction(user);
            matches!(user.operation, Operation::Binary(Binary::Equal | Binary::NotEqual))
                && user.operands[1 - index] == Operand::Word(0)
        }
        Use::Terminator { block, .. } => {
            matches!(function.blocks[block].terminator, Terminator::Branch(..))
        }
        Use::Argument { .. } => false,
    }
}
