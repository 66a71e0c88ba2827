//! The instructions for each primitive, whose operands are on the stack.
//!
//! A list cell or a tuple is two words. `stmh 2` gives the address of the second, so `.hd` and
//! `.fst` are `ldh -1`, and `.tl` and `.snd` are `ldh 0`. The empty list is zero.

use super::Emitter;
use crate::ssm::opcode_of;
use nanopass::Symbol;
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::R5;
use splc_irs::ssm::trap;
use splc_irs::{HostCall, Operation, Unary};

impl Emitter {
    pub(super) fn operation(&mut self, operation: Operation) {
        if let Operation::Require(message) = operation {
            return self.fault_if_zero(message);
        }
        let (code, first_field) = (&mut self.code, self.memory.shift);
        match operation {
            Operation::Binary(operator) => code.emit(opcode_of(operator)),
            Operation::Offset => code.emit(Add),
            Operation::Unary(Unary::Negate) => code.emit(Neg),
            Operation::Unary(Unary::Not) => code.emit(Not),
            Operation::Allocate => match -1 - first_field {
                0 => code.emit_with(Stmh, 2),
                bias => code.emit_with(Stmh, 2).emit_with(Ldaa, bias).comment("as a pointer"),
            },
            Operation::Load(index) | Operation::Field(index) => {
                code.emit_with(Ldh, first_field.wrapping_add_unsigned(index))
            }
            Operation::Store(index) => {
                code.emit_with(Sta, first_field.wrapping_add_unsigned(index))
            }
            Operation::Peek => code.emit_with(Lda, first_field),
            Operation::Poke => code.emit_with(Sta, first_field),
            Operation::ReadGlobal(name) => {
                code.emit_with(Ldr, R5).emit_with(Lda, self.globals[&name]).comment(name)
            }
            Operation::WriteGlobal(name) => {
                code.emit_with(Ldr, R5).emit_with(Sta, self.globals[&name]).comment(name)
            }
            Operation::Host(HostCall::PrintInt) => code.emit_with(Trap, trap::PRINT_INT),
            Operation::Host(HostCall::PrintChar) => code.emit_with(Trap, trap::PRINT_CHAR),
            Operation::Host(HostCall::ReadInt) => code.emit_with(Trap, trap::READ_INT),
            Operation::Host(HostCall::ReadChar) => code.emit_with(Trap, trap::READ_CHAR),
            _ => unreachable!("`check` refuses `{operation}`"),
        };
    }

    /// Pushes the address of a function, or of some raw memory of &SPL.
    pub(super) fn address(&mut self, name: Symbol) {
        match self.areas.address(name) {
            Some(address) => self.code.emit_with(Ldc, address).comment(name),
            None => self.code.emit_with(Ldc, self.labels[&name]),
        };
    }
}

/// Refuses what only Spiral, lang0 and the collectors need.
pub(super) fn check(operation: Operation, operands: usize) -> Result<(), String> {
    use Operation::*;
    match operation {
        Binary(_) | Unary(_) | Offset | Require(_) | ReadGlobal(_) | WriteGlobal(_) => Ok(()),
        Load(_) | Field(_) | Store(_) | Peek | Poke => Ok(()),
        Allocate if operands == 2 => Ok(()),
        Host(call) if !call.is_private() => Ok(()),
        _ => Err(format!("`--style textbook` has no code for this `{operation}`")),
    }
}
