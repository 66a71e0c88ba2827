//! The definition of the machine: what one instruction does.

use splc_irs::ssm::Opcode::{self, *};
use splc_irs::ssm::Register::{Hp, Mp, Pc, Sp};

use super::ending::Stop;
use super::{Dialect, Ending, Fault, FaultKind, Machine, arithmetic};

/// The opcode that the Java machine gives to `annote`, which it cannot execute.
const ANNOTE: i32 = 255;
const ANNOTE_OPERANDS: i32 = 5;

impl Machine<'_> {
    /// Executes the instruction at PC.
    pub(super) fn step(&mut self) -> Result<(), Stop> {
        if self.steps_left() == 0 {
            return Err(Box::new(Ending::StepLimit));
        }
        self.steps += 1;
        self.current = self.registers[Pc];
        if (self.current.cast_unsigned() as usize) < self.code.end() {
            self.last_in_code = self.current;
        }
        let word = self.fetch()?;
        let Some(opcode) = Opcode::from_number(word) else { return self.illegal(word) };
        let a = if opcode.operand_count() > 0 { self.fetch()? } else { 0 };
        let b = if opcode.operand_count() > 1 { self.fetch()? } else { 0 };
        self.previous = opcode;
        self.execute(opcode, a, b)
    }

    #[inline]
    fn execute(&mut self, opcode: Opcode, a: i32, b: i32) -> Result<(), Stop> {
        let (pc, sp, mp) = (self.registers[Pc], self.registers[Sp], self.registers[Mp]);
        let at = |base: i32| base.wrapping_add(a);
        match opcode {
            Add | And | Div | Lsl | Lsr | Mod | Mul | Or | Rol | Ror | Sub | Xor | Eq | Ne | Lt
            | Gt | Le | Ge => {
                let (y, x) = (self.pop()?, self.pop()?);
                let result = arithmetic::apply(opcode, x, y);
                self.push(result.ok_or_else(|| self.fault(FaultKind::DivisionByZero))?)?;
            }
            Neg => self.change_top(i32::wrapping_neg)?,
            Not => self.change_top(|word| !word)?,

            Ldc => self.push(a)?,
            Ldsa => self.push(at(sp))?,
            Ldla => self.push(at(mp))?,
            Ldaa => self.change_top(at)?,

            Lds => self.load(at(sp), 1)?,
            Ldms => self.load(at(sp), b)?,
            Ldl => self.load(at(mp), 1)?,
            Ldml => self.load(at(mp), b)?,
            Lda | Ldh | Ldma => {
                let base = self.pop()?;
                self.load(at(base), if opcode == Ldma { b } else { 1 })?;
            }
            Ldmh => {
                let last = self.pop()?.wrapping_sub(a);
                self.load(last.wrapping_sub(b).wrapping_add(1), b)?;
            }

            Sts => self.store(at(sp), 1)?,
            Stms => self.store(at(sp), b)?,
            Stl => self.store(at(mp), 1)?,
            Stml => self.store(at(mp), b)?,
            Sta | Stma => {
                let base = self.pop()?;
                self.store(at(base), if opcode == Stma { b } else { 1 })?;
            }
            Sth => self.allocate(1)?,
            Stmh => self.allocate(a)?,

            Ldr => {
                let value = self.read_register(a)?;
                self.push(value)?;
            }
            Str => {
                let value = self.pop()?;
                self.write_register(a, value)?;
            }
            Ldrr => {
                let value = self.read_register(b)?;
                self.write_register(a, value)?;
            }
            Swp => {
                let below = sp.wrapping_sub(1);
                let (y, x) = (self.read(sp)?, self.read(below)?);
                self.write(sp, x)?;
                self.write(below, y)?;
            }
            Swpr => {
                let (top, register) = (self.read(sp)?, self.read_register(a)?);
                self.write(sp, register)?;
                self.write_register(a, top)?;
            }
            Swprr => {
                let (x, y) = (self.read_register(a)?, self.read_register(b)?);
                self.write_register(a, y)?;
                self.write_register(b, x)?;
            }

            Ajs => self.registers[Sp] = at(sp),
            Link => {
                self.push(mp)?;
                self.registers[Mp] = self.registers.advance(Sp, a);
            }
            Unlink => {
                self.registers[Sp] = mp;
                self.registers[Mp] = self.pop()?;
            }

            Bra => self.registers[Pc] = at(pc),
            Brf | Brt => {
                if (self.pop()? != 0) == (opcode == Brt) {
                    self.registers[Pc] = at(pc);
                    self.note_branch(self.current);
                }
            }
            Bsr => {
                self.push(pc)?;
                self.registers[Pc] = at(pc);
            }
            Jsr => {
                self.registers[Pc] = self.pop()?;
                self.push(pc)?;
            }
            Ret => self.registers[Pc] = self.pop()?,

            Nop => {}
            Trap => {
                self.trap(a)?;
                self.schedule_flush();
            }
            Halt => return Err(self.halt()),
        }
        Ok(())
    }

    #[inline]
    fn fetch(&mut self) -> Result<i32, Stop> {
        let address = self.registers.advance(Pc, 1);
        self.read(address)
    }

    #[inline]
    pub(super) fn push(&mut self, value: i32) -> Result<(), Stop> {
        self.registers.advance(Sp, 1);
        self.write(self.registers[Sp], value)
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Result<i32, Stop> {
        let value = self.read(self.registers[Sp])?;
        self.registers.advance(Sp, -1);
        Ok(value)
    }

    fn change_top(&mut self, change: impl Fn(i32) -> i32) -> Result<(), Stop> {
        let value = self.pop()?;
        self.push(change(value))
    }

    /// Pushes the `count` words from `address` up.
    #[inline]
    fn load(&mut self, address: i32, count: i32) -> Result<(), Stop> {
        let old_top = self.registers.advance(Sp, count);
        self.copy(address, old_top.wrapping_add(1), count)
    }

    /// Moves the top `count` words to `address` and up.
    #[inline]
    fn store(&mut self, address: i32, count: i32) -> Result<(), Stop> {
        let new_top = self.registers[Sp].wrapping_sub(count);
        self.copy(new_top.wrapping_add(1), address, count)?;
        self.registers[Sp] = new_top;
        Ok(())
    }

    /// Moves the top `count` words to the heap, and pushes the address of the last.
    fn allocate(&mut self, count: i32) -> Result<(), Stop> {
        let first = self.registers.advance(Hp, count);
        let last = first.wrapping_add(count).wrapping_sub(1);
        for address in [first, last] {
            if address < 0 {
                self.bad_access(FaultKind::BadAddress(address))?;
            } else if !self.memory.contains(address) {
                self.bad_access(FaultKind::HeapExhausted(address))?;
            }
        }
        self.store(first, count)?;
        self.push(last)
    }

    /// Copies in the direction that reads each word before overwriting it.
    #[inline]
    fn copy(&mut self, from: i32, to: i32, count: i32) -> Result<(), Stop> {
        if count > self.memory.size() as i32 {
            return Err(self.oversized_copy());
        }
        if count > 1 {
            // It counts as one step, but takes as long as many.
            self.flush_by = self.flush_by.saturating_sub(count as u64);
        }
        for done in 0..count {
            let offset = if from < to { count - 1 - done } else { done };
            let word = self.read(from.wrapping_add(offset))?;
            self.write(to.wrapping_add(offset), word)?;
        }
        Ok(())
    }

    /// A copy larger than memory ends the run in any dialect, rather than in a billion complaints.
    #[cold]
    fn oversized_copy(&mut self) -> Stop {
        let end = self.memory.size() as i32;
        self.outside_memory(end).err().unwrap_or_else(|| self.fault(FaultKind::BadAddress(end)))
    }

    fn halt(&mut self) -> Stop {
        Box::new(match self.reporting_at {
            None => Ending::Halted,
            Some(pc) => {
                Ending::Fault(Fault { pc, kind: FaultKind::Reported(self.console.take_message()) })
            }
        })
    }

    #[cold]
    fn illegal(&mut self, word: i32) -> Result<(), Stop> {
        if self.config.dialect == Dialect::Splc {
            return Err(self.fault(FaultKind::IllegalInstruction(word)));
        }
        if word == ANNOTE {
            let at = self.current;
            self.notice(&format!(
                "instr annote code=({at:08x}/{word:08x}) ninl={ANNOTE_OPERANDS} at {at:08x} \
                 not (yet) implemented"
            ))?;
            self.previous = Nop;
            return (0..ANNOTE_OPERANDS).try_for_each(|_| self.fetch().map(drop));
        }
        self.notice(&format!("illegal instruction code {word:08x}"))?;
        // The Java machine takes the word for one more operator of the kind it last ran.
        match self.previous {
            Neg | Not => Ok(()),
            previous if arithmetic::is_binary(previous) => self.pop().map(drop),
            _ => Err(self.halt()),
        }
    }
}
