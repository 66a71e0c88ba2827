//! What each instruction does to the shadows. Read it beside `step.rs`, which it mirrors.

use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{self, Hp, Mp, Pc, Rr, Sp};
use splc_irs::ssm::trap;
use splc_irs::{Operation, SsmVersion};

use super::addresses::Pointer;
use super::values::Use;
use super::{Checked, Kind, Sanitizer, Word};
use crate::ssm::traps::{PRINT_STRING, private_call};
use crate::ssm::{Instruction, Machine};

impl Sanitizer<'_> {
    /// Checks the current instruction, which `machine` is about to execute.
    #[inline]
    pub(super) fn transfer(&mut self, machine: &Machine<'_>) -> Checked {
        let Instruction { opcode, operands: [a, b] } = self.instruction;
        let count = if opcode.operand_count() == 2 { b } else { 1 };
        let top = Pointer { word: self.make(Kind::StackAddress), value: self.sp };
        let frame = Pointer { word: self.register(Mp), value: machine.registers[Mp] };
        match opcode {
            Add | And | Div | Lsl | Lsr | Mod | Mul | Or | Rol | Ror | Sub | Xor | Eq | Ne | Lt
            | Gt | Le | Ge => self.operate(machine)?,
            Neg | Not => {
                self.pop_for(Use::Operand)?;
                self.push(self.make(Kind::Number));
            }

            Ldc if self.code.at(self.pc).pushes_label => self.push(self.make(Kind::CodeAddress)),
            Ldc => self.push(self.make(Kind::Number)),
            Ldsa => self.push(top.word),
            Ldla => self.push(self.displace(frame.word)),
            Ldaa => {
                let word = self.pop()?;
                self.push(self.displace(word));
            }

            Lds | Ldms => self.load(machine, top, a, count)?,
            Ldl | Ldml => self.load(machine, frame, a, count)?,
            Lda | Ldh | Ldma => {
                let pointer = self.pop_pointer(machine)?;
                self.load(machine, pointer, a, count)?;
            }
            Ldmh => {
                let pointer = self.pop_pointer(machine)?;
                self.load(machine, pointer, 1_i32.wrapping_sub(a).wrapping_sub(b), b)?;
            }

            Sts | Stms => self.store(machine, top, a, count)?,
            Stl | Stml => self.store(machine, frame, a, count)?,
            Sta | Stma => {
                let pointer = self.pop_pointer(machine)?;
                self.store(machine, pointer, a, count)?;
            }
            Sth => self.allocate(machine, 1)?,
            Stmh => self.allocate(machine, a)?,

            Ldr => self.push(self.read_register(a)),
            Str => {
                if a == Rr.number() {
                    self.check_frame_is_kept(self.sp)?;
                }
                let (value, word) = (self.top(machine), self.pop()?);
                self.write_register(machine, a, word, value)?;
            }
            Ldrr => self.write_register(machine, a, self.read_register(b), value_of(machine, b))?,
            Swp => {
                let (upper, lower) = (self.pop()?, self.pop()?);
                self.push(upper);
                self.push(lower);
            }
            Swpr => {
                let (value, word) = (self.top(machine), self.pop()?);
                self.push(self.read_register(a));
                self.write_register(machine, a, word, value)?;
            }
            Swprr => {
                let (first, second) = (self.read_register(a), self.read_register(b));
                self.write_register(machine, a, second, value_of(machine, b))?;
                self.write_register(machine, b, first, value_of(machine, a))?;
            }

            Ajs => self.adjust_stack(machine, a)?,
            Link => self.link(machine, a),
            Unlink => self.unlink(machine)?,

            Brf | Brt => _ = self.pop_for(Use::Condition)?,
            Bsr => self.push(self.make(Kind::ReturnAddress)),
            Jsr => {
                let (target, word) = (self.top(machine), self.pop()?);
                self.check_jump(word, target)?;
                self.push(self.make(Kind::ReturnAddress));
            }
            Ret => self.check_return(machine)?,

            Trap if a == PRINT_STRING && machine.version == SsmVersion::Radboud24 => {
                while self.top(machine) != 0 {
                    self.pop_for(Use::Output)?;
                }
                self.pop_for(Use::Condition)?;
            }
            Trap => self.give_to_trap(a)?,
            Halt => self.check_no_leak()?,
            Bra | Nop => {}
        }
        Ok(())
    }

    fn read_register(&self, number: i32) -> Word {
        match Register::from_number(number) {
            Some(Pc) => self.make(Kind::CodeAddress),
            Some(Sp) => self.make(Kind::StackAddress),
            Some(Rr) if self.lacks_result() => self.make(Kind::Unset),
            Some(Hp) => self.make(Kind::HeapAddress),
            None => self.make(Kind::Number),
            Some(register) => self.register(register).copied_by(self.pc),
        }
    }

    /// Whether a function with a frame has just returned, and nothing has ever been put in RR.
    fn lacks_result(&self) -> bool {
        let earlier = self.recent.earlier().map(|pc| self.code.opcode_at(pc));
        self.register(Rr).made_by() == Word::NO_INSTRUCTION
            && earlier.filter(|&opcode| opcode != Some(Ajs)).take(2).eq([Some(Ret), Some(Unlink)])
    }

    fn write_register(
        &mut self,
        machine: &Machine<'_>,
        number: i32,
        word: Word,
        value: i32,
    ) -> Checked {
        match Register::from_number(number) {
            Some(Pc) => self.check_jump(word, value)?,
            Some(Sp) => self.move_stack(word, value)?,
            Some(Mp) => self.set_mp(machine, word, value),
            Some(Hp) => {
                self.check_use(word, Use::Address)?;
                (self.heap, self.heap_start) = (value..value, self.heap_start.min(value));
            }
            Some(register) => self.registers[register as usize] = word.copied_by(self.pc),
            None => {}
        }
        Ok(())
    }

    /// Checks the operands of the traps that always have the same number of them.
    fn give_to_trap(&mut self, number: i32) -> Checked {
        let operands: &[Use] = match number {
            trap::PRINT_INT | trap::PRINT_CHAR => &[Use::Output],
            trap::READ_FILE | trap::CLOSE_FILE => &[Use::Operand],
            trap::WRITE_FILE => &[Use::Output, Use::Operand],
            _ => &[],
        };
        operands.iter().try_for_each(|&usage| self.pop_for(usage).map(drop))
    }

    /// All that a trap has pushed is a number.
    pub(super) fn receive_from_trap(&mut self, machine: &Machine<'_>) {
        let (number, sp) = (self.instruction.operands[0], machine.registers[Sp]);
        let first = match number {
            trap::PRINT_INT | trap::PRINT_CHAR => return,
            trap::OPEN_TO_READ | trap::OPEN_TO_WRITE => sp,
            _ if private_call(number).is_some_and(|call| Operation::Host(call).has_result()) => sp,
            _ => self.sp.saturating_add(1),
        };
        (first..=sp).for_each(|address| self.memory.set(address, self.make(Kind::Number)));
    }
}

fn value_of(machine: &Machine<'_>, number: i32) -> i32 {
    match Register::from_number(number) {
        Some(Pc) => machine.registers[Pc].wrapping_add(Ldrr.size() as i32),
        register => register.map_or(0, |register| machine.registers[register]),
    }
}
