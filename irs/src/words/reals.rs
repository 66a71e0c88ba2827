//! How a back end has the host do the operations on doubles that its machine lacks.

use super::Program;
use crate::runtime::objects;
use crate::ssa::{Function, Instruction, Operand, Substitution};
use crate::{HostCall, Operation, Real};

impl Program {
    /// Turns each operation that `is_delegated` into a [`HostCall::Compute`].
    pub fn delegate_reals(&mut self, is_delegated: fn(Real) -> bool) {
        self.0.functions.values_mut().for_each(|function| delegate(function, is_delegated));
    }
}

/// A double is allocated first, for the host to fill in.
fn delegate(function: &mut Function, is_delegated: fn(Real) -> bool) {
    let mut substitution = Substitution::default();
    for block in function.blocks.keys().collect::<Vec<_>>() {
        for value in std::mem::take(&mut function.blocks[block].instructions) {
            function.blocks[block].instructions.push(value);
            let Instruction { operation, operands, span } = function.instruction_mut(value);
            let (Operation::Real(real), span) = (*operation, *span) else { continue };
            let (position, left, right) =
                (Operand::Word(real as i32), operands[0], operands[operands.len() - 1]);
            match real {
                _ if !is_delegated(real) => {}
                Real::Unbox | Real::Box => substitution.replace(value, left),
                _ if real.gives_double() => {
                    (*operation, *operands) =
                        (Operation::Allocate, objects::double(0.0).map(Operand::Word)[..].into());
                    function.append(
                        block,
                        HostCall::Compute,
                        &[position, left, right, value.into()],
                        span,
                    );
                }
                _ => {
                    (*operation, *operands) = (
                        HostCall::Compute.into(),
                        [position, left, right, Operand::Word(0)][..].into(),
                    )
                }
            }
        }
    }
    substitution.apply(function);
}
