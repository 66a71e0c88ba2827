//! A decoded instruction.

use std::fmt;

use splc_irs::ssm::{Opcode, Register};

/// An opcode and its operands, as found in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// The operation.
    pub opcode: Opcode,
    /// Its operands; those it does not take are 0.
    pub operands: [i32; 2],
}

impl Instruction {
    /// The instruction at `address`, if `words` holds a whole one there.
    #[inline]
    pub(super) fn decode(words: &[i32], address: i32) -> Option<Instruction> {
        let (&number, rest) = words.get(usize::try_from(address).ok()?..)?.split_first()?;
        let opcode = Opcode::from_number(number)?;
        let operands = match *rest.get(..opcode.operand_count())? {
            [a, b] => [a, b],
            [a] => [a, 0],
            _ => [0, 0],
        };
        Some(Instruction { opcode, operands })
    }

    /// Where it branches to from `address`, if it is `bra`, `brf`, `brt` or `bsr`.
    pub fn target(self, address: i32) -> Option<i32> {
        self.opcode.is_relative().then(|| self.following(address).wrapping_add(self.operands[0]))
    }

    /// The address after it, if it stands at `address`.
    #[inline]
    pub(super) fn following(self, address: i32) -> i32 {
        address.wrapping_add(self.opcode.size() as i32)
    }

    /// Whether the instruction after it can be the next to run, perhaps after a call.
    pub(super) fn falls_through(self) -> bool {
        match self.opcode {
            Opcode::Bra | Opcode::Ret | Opcode::Halt => false,
            Opcode::Str | Opcode::Ldrr => self.operands[0] != Register::Pc.number(),
            _ => true,
        }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Opcode::*;
        let takes_registers = matches!(self.opcode, Ldr | Ldrr | Str | Swpr | Swprr);
        f.write_str(self.opcode.mnemonic())?;
        for &operand in &self.operands[..self.opcode.operand_count()] {
            match Register::from_number(operand) {
                Some(register) if takes_registers => write!(f, " {register}")?,
                _ => write!(f, " {operand}")?,
            }
        }
        Ok(())
    }
}
