//! Tools that watch the stepper: a trace, a profile, and a watch on the stack and heap.

use std::cmp::Reverse;
use std::fmt;
use std::io::Write;
use std::ops::Range;

use rustc_hash::FxHashMap;
use splc_irs::ssm::Opcode;
use splc_irs::ssm::Register::{Hp, Mp, Pc, Rr, Sp};

use super::{Image, Instruction, Label, Machine};

/// Something that watches [`Machine::run_observed`]. `()` watches nothing, an `Option` watches if
/// it is there, and a pair watches with both its parts.
pub trait Observer {
    /// Called before each step, with the instruction at PC if memory holds one there.
    fn before_step(&mut self, _machine: &Machine<'_>, _instruction: Option<Instruction>) {}

    /// Called after each step that does not end the run.
    fn after_step(&mut self, _machine: &Machine<'_>) {}
}

impl Observer for () {}

impl<T: Observer> Observer for &mut T {
    fn before_step(&mut self, machine: &Machine<'_>, instruction: Option<Instruction>) {
        T::before_step(self, machine, instruction);
    }

    fn after_step(&mut self, machine: &Machine<'_>) {
        T::after_step(self, machine);
    }
}

impl<T: Observer> Observer for Option<T> {
    fn before_step(&mut self, machine: &Machine<'_>, instruction: Option<Instruction>) {
        if let Some(observer) = self {
            observer.before_step(machine, instruction);
        }
    }

    fn after_step(&mut self, machine: &Machine<'_>) {
        if let Some(observer) = self {
            observer.after_step(machine);
        }
    }
}

impl<A: Observer, B: Observer> Observer for (A, B) {
    fn before_step(&mut self, machine: &Machine<'_>, instruction: Option<Instruction>) {
        self.0.before_step(machine, instruction);
        self.1.before_step(machine, instruction);
    }

    fn after_step(&mut self, machine: &Machine<'_>) {
        self.0.after_step(machine);
        self.1.after_step(machine);
    }
}

/// Writes a line before each step: where it is, the instruction, registers and top of the stack.
pub struct Trace<'a, W> {
    image: &'a Image,
    /// `None` once writing has failed: losing the trace is no reason to disturb the program.
    writer: Option<W>,
}

impl<'a, W: Write> Trace<'a, W> {
    /// The most words shown from the top of the stack.
    const DEPTH: i32 = 4;

    /// A trace of a run of `image`.
    pub fn new(image: &'a Image, writer: W) -> Self {
        Trace { image, writer: Some(writer) }
    }
}

impl<W: Write> Observer for Trace<'_, W> {
    fn before_step(&mut self, machine: &Machine<'_>, instruction: Option<Instruction>) {
        let Some(writer) = &mut self.writer else { return };
        let [pc, sp, mp, hp, rr] = [Pc, Sp, Mp, Hp, Rr].map(|register| machine.register(register));
        let place = match self.image.label_before(pc) {
            Some(Label { name, address }) if *address == pc => name.clone(),
            Some(Label { name, address }) => format!("{name}+{}", pc - address),
            None => String::new(),
        };
        let text = instruction.map_or("(illegal)".into(), |instruction| instruction.to_string());
        let top: Vec<i32> = (sp.saturating_sub(Self::DEPTH - 1)..=sp)
            .filter_map(|address| machine.memory().get(usize::try_from(address).ok()?).copied())
            .collect();
        let line =
            format!("{pc:>6} {place:<16} {text:<14} SP={sp} MP={mp} HP={hp} RR={rr} top={top:?}\n");
        if writer.write_all(line.as_bytes()).is_err() {
            self.writer = None;
        }
    }
}

/// Counts the steps taken under each label. It displays as a table, busiest label first.
pub struct Profile<'a> {
    image: &'a Image,
    steps_by_address: FxHashMap<i32, u64>,
}

impl<'a> Profile<'a> {
    /// An empty profile for a run of `image`.
    pub fn new(image: &'a Image) -> Self {
        Profile { image, steps_by_address: FxHashMap::default() }
    }

    /// The steps taken from each label up to the next, most first. `None` stands for the code
    /// before the first label and for any outside the image.
    fn steps_by_label(&self) -> Vec<(Option<&'a str>, u64)> {
        let mut totals = FxHashMap::default();
        for (&address, &steps) in &self.steps_by_address {
            let name = self.image.label_before(address).map(|label| label.name.as_str());
            *totals.entry(name).or_default() += steps;
        }
        let mut rows: Vec<_> = totals.into_iter().collect();
        rows.sort_unstable_by_key(|&(name, steps)| (Reverse(steps), name));
        rows
    }
}

impl Observer for Profile<'_> {
    fn before_step(&mut self, machine: &Machine<'_>, _: Option<Instruction>) {
        *self.steps_by_address.entry(machine.register(Pc)).or_default() += 1;
    }
}

impl fmt::Display for Profile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total: u64 = self.steps_by_address.values().sum();
        writeln!(f, "{:>12} {:>6}  label", "steps", "share")?;
        for (name, steps) in self.steps_by_label() {
            let share = 100.0 * steps as f64 / total as f64;
            writeln!(f, "{steps:>12} {share:>5.1}%  {}", name.unwrap_or("(no label)"))?;
        }
        Ok(())
    }
}

/// Notices the first step after which the stack and the heap share a word.
///
/// The stack reaches from where SP was last put, or the lowest it has been since, up to SP. The
/// heap is what `sth` and `stmh` have allocated since HP was last put somewhere else.
#[derive(Debug, Default)]
pub struct CollisionWatch {
    /// The word below the stack, or `None` when SP has just been put somewhere.
    stack_floor: Option<i32>,
    heap: Range<i32>,
    allocating: bool,
    pc: i32,
    collision: Option<Collision>,
}

/// A meeting of the stack and the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Collision {
    /// The address of the instruction that caused it.
    pub pc: i32,
    /// The lowest address that both use.
    pub address: i32,
}

impl CollisionWatch {
    /// The first collision so far.
    pub fn collision(&self) -> Option<Collision> {
        self.collision
    }
}

impl Observer for CollisionWatch {
    fn before_step(&mut self, machine: &Machine<'_>, instruction: Option<Instruction>) {
        let (sp, hp) = (machine.register(Sp), machine.register(Hp));
        self.pc = machine.register(Pc);
        self.stack_floor = Some(self.stack_floor.map_or(sp, |floor| floor.min(sp)));
        if hp != self.heap.end {
            self.heap = hp..hp;
        }
        let Some(Instruction { opcode, operands }) = instruction else { return };
        self.allocating = matches!(opcode, Opcode::Sth | Opcode::Stmh);
        let written_registers = match opcode {
            Opcode::Str | Opcode::Ldrr | Opcode::Swpr => &operands[..1],
            Opcode::Swprr => &operands[..],
            _ => &[],
        };
        if written_registers.contains(&Sp.number()) {
            self.stack_floor = None;
        }
    }

    fn after_step(&mut self, machine: &Machine<'_>) {
        if self.allocating {
            self.heap.end = machine.register(Hp);
        }
        let Some(floor) = self.stack_floor else { return };
        let address = self.heap.start.max(floor.saturating_add(1));
        if address <= machine.register(Sp) && address < self.heap.end {
            self.collision.get_or_insert(Collision { pc: self.pc, address });
        }
    }
}

impl fmt::Display for Collision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the stack and the heap overwrite each other at address {}", self.address)
    }
}
