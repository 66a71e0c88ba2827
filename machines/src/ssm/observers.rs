//! Tools that watch the stepper: a trace, a profile, and a watch on the stack and heap.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::fmt;
use std::io::Write;
use std::ops::Range;

use rustc_hash::FxHashMap;
use splc_irs::ssm::Opcode;
use splc_irs::ssm::Register::{Hp, Mp, Pc, Rr, Sp};

use super::{Functions, Image, Instruction, Machine};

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

/// Writes a line before each step: its address, label and line, the instruction, the registers and
/// the top of the stack.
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
        let place = self.image.place(pc).unwrap_or_default();
        let source = self.image.line_at(pc).map(|line| format!("line {line}")).unwrap_or_default();
        let text = instruction.map_or("(illegal)".into(), |found| self.image.show(pc, found));
        let top: Vec<i32> = (sp.saturating_sub(Self::DEPTH - 1)..=sp)
            .filter_map(|address| machine.memory.word(address))
            .collect();
        let state = format!("SP={sp} MP={mp} HP={hp} RR={rr} top={top:?}");
        let line = format!("{pc:>6} {place:<16} {source:<10} {text:<14} {state}\n");
        if writer.write_all(line.as_bytes()).is_err() {
            self.writer = None;
        }
    }
}

/// Counts the steps taken in each function and under each label. It displays as a table of each,
/// busiest first.
pub struct Profile<'a> {
    image: &'a Image,
    by_address: FxHashMap<i32, Counts>,
    is_calling: bool,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    steps: u64,
    calls: u64,
}

impl<'a> Profile<'a> {
    /// An empty profile for a run of `image`.
    pub fn new(image: &'a Image) -> Self {
        Profile { image, by_address: FxHashMap::default(), is_calling: false }
    }

    /// The counts of the addresses that have the same name, most steps first.
    fn totals(&self, name: impl Fn(i32) -> Cow<'a, str>) -> Vec<(Cow<'a, str>, Counts)> {
        let mut totals: FxHashMap<_, Counts> = FxHashMap::default();
        for (&address, counts) in &self.by_address {
            let total = totals.entry(name(address)).or_default();
            total.steps += counts.steps;
            total.calls += counts.calls;
        }
        let mut rows: Vec<_> = totals.into_iter().collect();
        rows.sort_by_cached_key(|(name, counts)| (Reverse(counts.steps), name.clone()));
        rows
    }
}

impl Observer for Profile<'_> {
    fn before_step(&mut self, machine: &Machine<'_>, instruction: Option<Instruction>) {
        let counts = self.by_address.entry(machine.register(Pc)).or_default();
        counts.steps += 1;
        counts.calls += u64::from(self.is_calling);
        self.is_calling =
            instruction.is_some_and(|it| matches!(it.opcode, Opcode::Bsr | Opcode::Jsr));
    }
}

impl fmt::Display for Profile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total: u64 = self.by_address.values().map(|counts| counts.steps).sum();
        let share =
            |steps: u64| format!("{steps:>12} {:>5.1}%", 100.0 * steps as f64 / total as f64);

        let functions = Functions::of(self.image);
        writeln!(f, "{:>12} {:>6} {:>10}  function", "steps", "share", "calls")?;
        for (name, Counts { steps, calls }) in self.totals(|address| functions.name(address)) {
            writeln!(f, "{} {calls:>10}  {name}", share(steps))?;
        }

        let label =
            |address| self.image.label_before(address).map_or("(no label)", |it| &it.name).into();
        writeln!(f, "\n{:>12} {:>6}  label", "steps", "share")?;
        self.totals(label)
            .iter()
            .try_for_each(|(name, counts)| writeln!(f, "{}  {name}", share(counts.steps)))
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
