//! Puts findings into words: the mistake, where its word came from, the calls and the last steps.

use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{Mp, Sp};

use super::{Finding, Kind, Mistake, Sanitizer, Word};
use crate::ssm::{Ending, FaultKind, Machine};

/// How many steps a finding shows.
const RECENT: usize = 8;
/// How many different calls it shows.
const MOST_CALLS: usize = 12;

/// The last few steps, in a ring.
#[derive(Default)]
pub(super) struct RecentSteps {
    ring: [Step; RECENT],
    count: usize,
}

/// The state before a step.
#[derive(Clone, Copy, Default)]
struct Step {
    pc: i32,
    sp: i32,
    mp: i32,
    top: i32,
}

impl RecentSteps {
    #[inline]
    pub(super) fn record(&mut self, pc: i32, machine: &Machine<'_>) {
        let (sp, mp) = (machine.registers[Sp], machine.registers[Mp]);
        self.ring[self.count % RECENT] =
            Step { pc, sp, mp, top: machine.memory.word(sp).unwrap_or(0) };
        self.count = self.count.wrapping_add(1);
    }

    /// The addresses of the steps before the current one, latest first.
    pub(super) fn earlier(&self) -> impl Iterator<Item = i32> {
        self.steps().rev().skip(1).map(|step| step.pc)
    }

    fn steps(&self) -> impl DoubleEndedIterator<Item = &Step> {
        (self.count.saturating_sub(RECENT)..self.count).map(|number| &self.ring[number % RECENT])
    }
}

impl Sanitizer<'_> {
    /// A mistake of the current instruction. `deed` completes a sentence that starts with that.
    #[cold]
    pub(super) fn mistake(&self, kind: Mistake, deed: impl AsRef<str>) -> Box<Finding> {
        self.mistake_at(self.pc, kind, deed)
    }

    #[cold]
    pub(super) fn mistake_at(&self, pc: i32, kind: Mistake, deed: impl AsRef<str>) -> Box<Finding> {
        let message = format!("`{}` {}", self.text_at(pc), deed.as_ref());
        let (step, line) = (self.step, self.image.line_at(pc));
        Box::new(Finding { kind, pc, step, message, line, remarks: Vec::new(), notes: Vec::new() })
    }

    pub(super) fn remark(&self, finding: &mut Finding, pc: i32, text: &str) {
        let line = self.image.line_at(pc).filter(|_| pc != finding.pc);
        finding.remarks.extend(line.map(|line| (line, text.to_owned())));
    }

    /// Adds where `word` came from.
    #[cold]
    pub(super) fn with_origin(&self, mut finding: Box<Finding>, word: Word) -> Box<Finding> {
        let origin = match (word.kind(), self.code.opcode_at(word.made_by())) {
            (Kind::Unset, Some(Ldr)) => "nothing has been stored in RR",
            (Kind::Unset, _) => "this makes room for it, but stores nothing",
            (Kind::ReturnAddress, _) => "this call pushes it",
            (Kind::SavedMp, _) => "this saves it",
            (Kind::Cell | Kind::HeapAddress, _) => "the address comes from here",
            _ => "the word comes from here",
        };
        self.remark(&mut finding, word.made_by(), origin);
        if word.moved_by() != word.made_by() {
            let journey = match (self.is_store(word.moved_by()), word.made_by()) {
                (true, _) => "it is stored here",
                (false, Word::NO_INSTRUCTION) if word.kind() == Kind::Unset => {
                    "it is loaded here, from outside the stack"
                }
                (false, _) => "it is loaded here",
            };
            self.remark(&mut finding, word.moved_by(), journey);
        }
        finding
    }

    /// The current instruction has found `word` in the place of `victim`. If a store put it there,
    /// that is to blame.
    pub(super) fn blame_store(
        &self,
        word: Word,
        kind: Mistake,
        victim: &str,
    ) -> Option<Box<Finding>> {
        self.is_store(word.moved_by()).then(|| {
            let mut finding =
                self.mistake_at(word.moved_by(), kind, format!("overwrites {victim}"));
            self.remark(&mut finding, self.pc, "this needs it");
            finding
        })
    }

    fn is_store(&self, pc: i32) -> bool {
        matches!(
            self.code.opcode_at(pc),
            Some(Sts | Stms | Stl | Stml | Sta | Stma | Str | Sth | Stmh)
        )
    }

    /// The finding for a fault that the machine has found by itself, if the code is to blame.
    pub(super) fn explain_ending(&mut self, ending: &Ending) -> Option<Box<Finding>> {
        use FaultKind::{
            BadAddress, BadRegister, DivisionByZero, HeapExhausted, IllegalInstruction,
            StackExhausted,
        };
        let Ending::Fault(fault) = ending else { return None };
        let mut plain = self.mistake(Mistake::Fault, "");
        plain.message = fault.kind.to_string();
        match fault.kind {
            StackExhausted(address) => Some(self.explain_overflow(plain, address)),
            BadAddress(_) | DivisionByZero => self.foreseen.take().or(Some(plain)),
            HeapExhausted(_) | BadRegister(_) | IllegalInstruction(_) => Some(plain),
            _ => None,
        }
    }

    /// Adds the chain of calls and the last steps.
    pub(super) fn complete(&self, mut finding: Finding) -> Finding {
        finding.notes.push(format!("the calls, innermost first:{}", self.call_chain()));
        let row = |step: &Step| {
            let Step { pc, sp, mp, top } = *step;
            format!(
                "\n  {:<10} {:<14} SP={sp} MP={mp} top={top}",
                self.line_of(pc),
                self.text_at(pc)
            )
        };
        let rows: String = self.recent.steps().map(row).collect();
        finding.notes.push(format!("the last steps, up to step {}:{rows}", finding.step));
        finding
    }

    /// A line for each call. A recursion takes one line, with a count.
    fn call_chain(&self) -> String {
        let row = |pc| format!("\n  {:<10} in {}", self.line_of(pc), self.code.functions.name(pc));
        let mut chain = row(self.pc);
        let mut groups = self.calls.chunk_by(|one, other| one.site() == other.site()).rev();
        for group in groups.by_ref().take(MOST_CALLS) {
            chain += &row(group[0].site());
            if group.len() > 1 {
                chain += &format!(" ({} times)", group.len());
            }
        }
        match groups.map(<[_]>::len).sum::<usize>() {
            0 => chain,
            more => format!("{chain}\n  and {more} more"),
        }
    }

    fn line_of(&self, pc: i32) -> String {
        self.image.line_at(pc).map_or("the end".into(), |line| format!("line {line}"))
    }

    fn text_at(&self, pc: i32) -> String {
        self.code
            .at(pc)
            .instruction
            .map_or("?".into(), |instruction| self.image.show(pc, instruction))
    }
}
