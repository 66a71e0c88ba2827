//! Follows the likeliest path from an address, and breaks its instructions into fusable parts.

use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register;

use super::block::{Base, Block, Bounds, Operand, Operation, Position, Slot};
use super::form::{Action, Sink, Source, Words};
use super::fuse::Fuser;
use super::{CodeWatch, History};
use crate::ssm::traps::starts_report;
use crate::ssm::{Instruction, arithmetic};

/// After this many steps a block ends at its next jump, where other blocks are likely to start.
const ENOUGH_STEPS: u16 = 64;
pub(super) const MOST_STEPS: u16 = 256;
/// The largest offset or depth. The sum of two, and a count, still fits a window.
const REACH: i16 = 16_000;

/// The block that starts at `pc`, or `None` if the instruction there is one for the stepper.
pub(super) fn translate(
    pc: i32,
    memory: &[i32],
    code: &mut CodeWatch,
    history: &History,
) -> Option<Block> {
    let mut translator = Translator {
        memory,
        code,
        history,
        fuser: Fuser::default(),
        at: Position { pc, depth: 0, steps: 0 },
        frame: Some(Slot { base: Base::Locals, offset: 0 }),
        return_addresses: Vec::new(),
        path: Vec::new(),
        sp: Bounds { lowest: 0, highest: memory.len() as i32 - 1 },
        mp: Bounds::ALL,
    };
    translator.follow_path();
    let Translator { fuser, at: Position { steps, .. }, path, sp, mp, .. } = translator;
    (steps > 0).then(|| Block { operations: fuser.finish(), steps, path: path.into(), sp, mp })
}

struct Translator<'a> {
    memory: &'a [i32],
    code: &'a mut CodeWatch,
    history: &'a History,
    fuser: Fuser,
    /// The instruction being translated. Its depth moves as each part is added.
    at: Position,
    /// Where MP points, if that is known.
    frame: Option<Slot>,
    /// Where the calls that the path has entered should return.
    return_addresses: Vec<i32>,
    path: Vec<i32>,
    sp: Bounds,
    mp: Bounds,
}

/// Where the path goes after an instruction.
enum Next {
    Following,
    At(i32),
    /// It depends on values, and the block has been closed.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

impl Translator<'_> {
    fn follow_path(&mut self) {
        while self.at.steps < MOST_STEPS
            && near(self.at.depth.into()).is_some()
            && let Some(instruction) = self.fetch(self.at.pc)
            && let following = self.at.pc + instruction.opcode.size() as i32
            && let Some(next) = self.instruction(instruction, following)
        {
            self.path.push(self.at.pc);
            self.at.steps += 1;
            // An `unlink` may have taken the `ret` after it along.
            self.path.resize(self.at.steps.into(), following);
            match next {
                Next::Following => self.at.pc = following,
                Next::At(target) => self.at.pc = target,
                Next::Unknown => return,
            }
            if self.at.pc != following && self.at.steps >= ENOUGH_STEPS {
                break;
            }
        }
        if self.at.steps > 0 {
            let operation = self.fuser.sink(self.at.depth, Sink::Goto);
            (operation.target, operation.steps) = (Operand(self.at.pc), self.at.steps);
        }
    }

    fn fetch(&mut self, pc: i32) -> Option<Instruction> {
        let Instruction { opcode, operands } = Instruction::decode(self.memory, pc)?;
        // A failed check is then the last step of the last block, where it can be found afterwards.
        if starts_report(self.memory, pc) {
            return None;
        }
        let mut size = opcode.size();
        // What an illegal word does depends on the operator before it, so the stepper must see both.
        if arithmetic::is_binary(opcode) || matches!(opcode, Neg | Not) {
            Instruction::decode(self.memory, pc + 1)?;
            size += 1;
        }
        self.code.claim(pc as usize, size)?;
        Some(Instruction { opcode, operands })
    }

    /// Adds the parts of an instruction, or adds nothing and returns `None`.
    fn instruction(&mut self, instruction: Instruction, following: i32) -> Option<Next> {
        let Instruction { opcode, operands: [a, b] } = instruction;
        let top = Slot { base: Base::Stack, offset: self.at.depth };
        let target = following.wrapping_add(a);
        match opcode {
            Add | And | Div | Lsl | Lsr | Mod | Mul | Or | Rol | Ror | Sub | Xor | Eq | Ne | Lt
            | Gt | Le | Ge => _ = self.act(Action::Binary(opcode), 2, 1),
            Neg => _ = self.act(Action::Negate, 1, 1),
            Not => _ = self.act(Action::Complement, 1, 1),

            Ldc => self.push(Source::Constant, Operand(a)),
            Ldsa => self.push_stack_address(a),
            Ldla => {
                self.push(Source::FromSlot, register(Register::Mp));
                self.offset(a);
            }
            Ldaa => self.offset(a),

            Lds => self.load_slots(top, a, 1)?,
            Ldms => self.load_slots(top, a, count(b)?)?,
            Ldl => self.load_slots(self.frame?, a, 1)?,
            Ldml => self.load_slots(self.frame?, a, count(b)?)?,
            Lda | Ldh => self.load(a, 1),
            Ldma => self.load(a, count(b)?),
            Ldmh => self.load(1_i32.wrapping_sub(a).wrapping_sub(b), count(b)?),

            Sts => self.store_slots(top, a, 1)?,
            Stms => self.store_slots(top, a, count(b)?)?,
            Stl => self.store_slots(self.frame?, a, 1)?,
            Stml => self.store_slots(self.frame?, a, count(b)?)?,
            Sta => self.store(a, 1),
            Stma => self.store(a, count(b)?),
            Sth => self.allocate(1),
            Stmh => self.allocate(count(a)?),

            Ldr => match Register::from_number(a)? {
                Register::Pc => self.push(Source::Constant, Operand(following)),
                Register::Sp => self.push_stack_address(0),
                other => self.push(Source::FromSlot, register(other)),
            },
            Str => match Register::from_number(a)? {
                Register::Pc => return Some(self.jump()),
                Register::Sp => return Some(self.leave(Sink::PopToSp, following)),
                _ => self.pop_to_register(a)?,
            },
            Ldrr if b == Register::Sp.number() => self.point_at_top(a)?,
            Ldrr => {
                let slots = (plain_register(b)?, self.written_register(a)?);
                self.act_on_slots(Action::Move(Words::One), slots);
            }
            Swp => {
                let slots =
                    (self.slots(top, 0, 1, Access::Write)?, self.slots(top, -1, 1, Access::Write)?);
                self.act_on_slots(Action::Swap, slots);
            }
            Swpr => {
                let slots = (self.slots(top, 0, 1, Access::Write)?, self.written_register(a)?);
                self.act_on_slots(Action::Swap, slots);
            }
            Swprr => {
                let slots = (self.written_register(a)?, self.written_register(b)?);
                self.act_on_slots(Action::Swap, slots);
            }

            Ajs => self.set_depth(self.at.depth + near(a)?),
            Link => {
                let locals = near(a)?;
                self.push(Source::FromSlot, register(Register::Mp));
                self.point_at_top(Register::Mp.number())?;
                self.set_depth(self.at.depth + locals);
            }
            Unlink => match self.frame {
                Some(Slot { base: Base::Stack, offset }) => {
                    self.set_depth(offset);
                    self.pop_to_register(Register::Mp.number())?;
                }
                _ => return Some(self.drop_unknown_frame(following)),
            },

            Bra => return Some(Next::At(target)),
            Brf | Brt => {
                let taken = self.history.is_likely_taken(self.at.pc, target);
                let (likely, unlikely) =
                    if taken { (target, following) } else { (following, target) };
                self.sink(Sink::Branch, Operand(unlikely)).leaves_on_zero =
                    (opcode == Brt) == taken;
                return Some(Next::At(likely));
            }
            Bsr => {
                self.push(Source::Constant, Operand(following));
                self.return_addresses.push(following);
                return Some(Next::At(target));
            }
            Jsr => return Some(self.leave(Sink::Call, following)),
            Ret => return Some(self.jump()),

            Nop => {}
            Trap | Halt => return None,
        }
        Some(Next::Following)
    }

    fn push_stack_address(&mut self, offset: i32) {
        let distance = offset.wrapping_add(self.at.depth.into());
        // Throughout a block, the register keeps the value that SP had on entry.
        self.push(Source::FromSlot, register(Register::Sp));
        self.offset(distance);
    }

    fn offset(&mut self, distance: i32) {
        self.act(Action::Offset, 1, 1).argument = Operand(distance);
    }

    fn load(&mut self, offset: i32, count: u8) {
        let operation = self.act(Action::Load(Words::of(count)), 1, count.into());
        (operation.argument, operation.count) = (Operand(offset), count);
    }

    fn store(&mut self, offset: i32, count: u8) {
        let operation = self.act(Action::Store(Words::of(count)), 1 + i16::from(count), 0);
        (operation.argument, operation.count) = (Operand(offset), count);
    }

    fn allocate(&mut self, count: u8) {
        self.act(Action::Allocate(Words::of(count)), count.into(), 1).count = count;
    }

    fn load_slots(&mut self, base: Slot, offset: i32, count: u8) -> Option<()> {
        let from = self.slots(base, offset, count, Access::Read)?;
        match count {
            1 => self.push(Source::FromSlot, from),
            // As two pushes it can fuse with what follows, if the first cannot disturb the second.
            2 if base.base == Base::Stack
                && i32::from(base.offset) + offset < self.at.depth.into() =>
            {
                self.push(Source::FromSlot, from);
                self.push(Source::FromSlot, from.next());
            }
            _ => {
                let to = Slot { base: Base::Stack, offset: self.at.depth + 1 }.into();
                self.act_on_slots(Action::Move(Words::of(count)), (from, to)).count = count;
                self.use_stack(0, count.into());
                self.fuser.seal();
            }
        }
        Some(())
    }

    fn store_slots(&mut self, base: Slot, offset: i32, count: u8) -> Option<()> {
        let to = self.slots(base, offset, count, Access::Write)?;
        if count == 1 {
            self.sink(Sink::PopToSlot, to);
        } else {
            let from = Slot { base: Base::Stack, offset: self.at.depth + 1 - i16::from(count) };
            self.act_on_slots(Action::Move(Words::of(count)), (from.into(), to)).count = count;
            self.use_stack(count.into(), 0);
            self.fuser.seal();
        }
        Some(())
    }

    fn pop_to_register(&mut self, number: i32) -> Option<()> {
        let register = self.written_register(number)?;
        self.sink(Sink::PopToSlot, register);
        Some(())
    }

    /// Copies SP to a register.
    fn point_at_top(&mut self, number: i32) -> Option<()> {
        let operands = (Operand(self.at.depth.into()), self.written_register(number)?);
        self.act_on_slots(Action::Point, operands);
        if number == Register::Mp.number() {
            self.frame = Some(Slot { base: Base::Stack, offset: self.at.depth });
        }
        Some(())
    }

    /// Jumps to a popped address, which is probably that of the last call on the path.
    fn jump(&mut self) -> Next {
        let Some(expected) = self.return_addresses.pop() else { return self.leave(Sink::Jump, 0) };
        self.sink(Sink::ExpectedJump, Operand(expected));
        Next::At(expected)
    }

    /// An `unlink` that takes SP out of sight, together with the `ret` that usually follows.
    fn drop_unknown_frame(&mut self, following: i32) -> Next {
        let retreat = self.at;
        let returns = self.fetch(following).is_some_and(|next| next.opcode == Ret);
        self.at.steps += u16::from(returns);
        let sink = if returns { Sink::DropFrameAndJump } else { Sink::DropFrame };
        let operation = self.fuser.sink(retreat.depth, sink);
        (operation.target, operation.steps) = (Operand(following), self.at.steps + 1);
        operation.retreat = retreat;
        Next::Unknown
    }

    fn push(&mut self, source: Source, operand: Operand) {
        self.fuser.push(self.at.depth, source, operand);
        self.use_stack(0, 1);
    }

    fn act(&mut self, action: Action, pops: i16, pushes: i16) -> &mut Operation {
        let before = self.at;
        self.use_stack(pops, pushes);
        self.fuser.act(before, action)
    }

    fn act_on_slots(&mut self, action: Action, operands: (Operand, Operand)) -> &mut Operation {
        let operation = self.fuser.act(self.at, action);
        (operation.argument, operation.target) = operands;
        operation
    }

    /// Adds a sink that pops one word.
    fn sink(&mut self, sink: Sink, target: Operand) -> &mut Operation {
        let before = self.at;
        self.use_stack(1, 0);
        let operation = self.fuser.sink(before.depth, sink);
        (operation.target, operation.steps) = (target, before.steps + 1);
        operation
    }

    fn leave(&mut self, sink: Sink, target: i32) -> Next {
        self.sink(sink, Operand(target));
        Next::Unknown
    }

    fn set_depth(&mut self, depth: i16) {
        if std::mem::replace(&mut self.at.depth, depth) != depth {
            self.fuser.seal();
        }
    }

    fn use_stack(&mut self, pops: i16, pushes: i16) {
        let lowest = Slot { base: Base::Stack, offset: self.at.depth - pops + 1 };
        self.require(lowest, pops.max(pushes), Access::Write);
        self.at.depth += pushes - pops;
    }

    /// The first of `count` slots that start `offset` past `base`.
    fn slots(&mut self, base: Slot, offset: i32, count: u8, access: Access) -> Option<Operand> {
        let first = Slot { base: base.base, offset: base.offset + near(offset)? };
        self.require(first, count.into(), access);
        Some(first.into())
    }

    /// Lets the block be entered only when these slots are safe to use.
    fn require(&mut self, first: Slot, count: i16, access: Access) {
        let floor = if access == Access::Write { self.code.end() as i32 } else { 0 };
        let (offset, size) = (i32::from(first.offset), self.memory.len() as i32);
        let bounds = if first.base == Base::Stack { &mut self.sp } else { &mut self.mp };
        bounds.narrow(floor - offset, size - offset - i32::from(count));
        // Only an address in memory has a window.
        bounds.narrow(0, size - 1);
    }

    fn written_register(&mut self, number: i32) -> Option<Operand> {
        if number == Register::Mp.number() {
            self.frame = None;
        }
        plain_register(number)
    }
}

/// The slot of a register that blocks keep up to date, which PC and SP are not.
fn plain_register(number: i32) -> Option<Operand> {
    Register::from_number(number).filter(|&found| found > Register::Sp).map(register)
}

fn register(register: Register) -> Operand {
    Slot { base: Base::Registers, offset: register as i16 }.into()
}

fn near(offset: i32) -> Option<i16> {
    i16::try_from(offset).ok().filter(|offset| (-REACH..=REACH).contains(offset))
}

/// A number of words that an operation can move.
fn count(words: i32) -> Option<u8> {
    u8::try_from(words).ok().filter(|&words| words > 0)
}
