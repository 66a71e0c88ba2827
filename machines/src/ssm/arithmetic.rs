//! The binary operators, shared by the stepper and the fast VM.

use splc_irs::ssm::Opcode;

/// Whether `opcode` pops two words and pushes what [`apply`] makes of them.
pub(super) const fn is_binary(opcode: Opcode) -> bool {
    opcode.number() <= Opcode::Ge.number()
}

/// The result of a binary operator, or `None` for a zero divisor.
#[inline(always)]
pub(super) fn apply(operator: Opcode, x: i32, y: i32) -> Option<i32> {
    let truth = |holds: bool| -i32::from(holds);
    let count = y.cast_unsigned();
    Some(match operator {
        Opcode::Div | Opcode::Mod if y == 0 => return None,
        Opcode::Add => x.wrapping_add(y),
        Opcode::Sub => x.wrapping_sub(y),
        Opcode::Mul => x.wrapping_mul(y),
        Opcode::Div => x.wrapping_div(y),
        Opcode::Mod => x.wrapping_rem(y),
        Opcode::And => x & y,
        Opcode::Or => x | y,
        Opcode::Xor => x ^ y,
        Opcode::Lsl => x.wrapping_shl(count),
        // The Java machine's right shifts all copy the sign bit, even within a rotation.
        Opcode::Lsr => x.wrapping_shr(count),
        Opcode::Rol => x.wrapping_shl(count) | x.wrapping_shr(count.wrapping_neg()),
        Opcode::Ror => x.wrapping_shr(count) | x.wrapping_shl(count.wrapping_neg()),
        Opcode::Eq => truth(x == y),
        Opcode::Ne => truth(x != y),
        Opcode::Lt => truth(x < y),
        Opcode::Gt => truth(x > y),
        Opcode::Le => truth(x <= y),
        Opcode::Ge => truth(x >= y),
        _ => unreachable!("{operator} is not a binary operator"),
    })
}
