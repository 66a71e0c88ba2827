use nanopass::pass;
use splc_irs::dynamic::layout;
use splc_irs::ssa::{Function, Instruction, Operand, Substitution};
use splc_irs::{HostCall, Operation, Real, words};

/// Has the host do every operation on doubles.
#[pass]
pub fn delegate_reals(program: &mut words::Program) {
    program.0.functions.values_mut().for_each(|function| delegate(function, |_| true));
}

/// Has the host do the operations on doubles that not every processor has an instruction for.
#[pass]
pub fn delegate_rare_reals(program: &mut words::Program) {
    program
        .0
        .functions
        .values_mut()
        .for_each(|function| delegate(function, |real| !real.is_basic()));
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
                        (Operation::Allocate, layout::double(0.0).map(Operand::Word)[..].into());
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
