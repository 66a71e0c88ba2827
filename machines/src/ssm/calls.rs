//! Follows calls and returns without knowing how a program lays out its frames.

use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{Mp, Pc, Sp};

use super::undoable::UndoableStack;
use super::{Instruction, Machine};

/// A call that has not returned yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The address after the `bsr` or `jsr`.
    pub return_address: i32,
    /// Where that instruction pushed it.
    pub sp: i32,
    /// The caller's MP.
    pub mp: i32,
    /// The low bits of the step, which tell this call from others that were made in the same place.
    pub(super) number: u32,
}

impl Call {
    /// An address within the calling instruction.
    pub fn site(&self) -> i32 {
        self.return_address.wrapping_sub(1)
    }
}

/// The calls that have not returned, outermost first.
pub(super) type Calls = UndoableStack<Call>;

impl Calls {
    /// Takes note of `instruction`, which `machine` has just executed.
    #[inline]
    pub(super) fn follow(&mut self, instruction: Instruction, machine: &Machine<'_>) {
        let following = instruction.following(machine.current);
        let (pc, sp, mp) = (machine.registers[Pc], machine.registers[Sp], machine.registers[Mp]);
        match instruction.opcode {
            Bsr | Jsr => {
                self.push(Call { return_address: following, sp, mp, number: machine.steps as u32 });
            }
            Ret => self.arrive(pc, sp),
            Str | Ldrr | Swpr | Swprr if pc != following => self.arrive(pc, sp),
            _ => {}
        }
    }

    /// A computed jump is a return if it goes to a return address: that of the innermost call, or
    /// of one whose frame it has left behind. Any other, such as a tail call, changes nothing.
    fn arrive(&mut self, pc: i32, sp: i32) {
        if self.pop_if(|call| call.return_address == pc).is_some() {
            return;
        }
        let mut left_behind = self.iter().rev().take_while(|call| call.sp > sp);
        if let Some(depth) = left_behind.position(|call| call.return_address == pc) {
            (0..=depth).for_each(|_| _ = self.pop());
        }
    }
}
