//! Finds the running calls from the state in which a machine has stopped.
//!
//! A return address is a word that points just past a call which can lead to the routine in
//! question. Where to look for it follows from `MP` if the routine links its frame, and otherwise
//! from the [size of the frame](Instruction::frame_words). If neither is known, the stack is searched.

use super::{Assembly, Instruction, Line, Opcode};
use nanopass::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::iter::repeat;

/// A tail call moves a return address, by as many words as it changes the number of arguments.
const FARTHEST_MOVE: usize = 64;

impl Assembly {
    /// The source of the instruction at `pc`. The library's code has none, so there it is that of
    /// the innermost call that has. The top of `stack` is its last word.
    pub fn locate(&self, pc: i32, stack: &[i32]) -> Span {
        let calls = self.calls(pc, 0, stack);
        calls.first().map_or(Span::NONE, |(span, _)| span.with_inlined_calls()[0])
    }

    /// That place, and then those of the calls further out, each once and with how many there are
    /// from it. `stack` starts at address 0. A span may be [inlined](Span::with_inlined_calls).
    pub fn calls(&self, pc: i32, mp: i32, stack: &[i32]) -> Vec<(Span, u64)> {
        let code = Code::of(&self.lines);
        let mut walk = Walk { code: &code, stack, mp, ways: FxHashMap::default() };
        let innermost = code.at(pc).map(|site| Frame { site, top: stack.len(), is_call: false });
        let mut frames = std::iter::successors(innermost, |frame| walk.caller_of(frame))
            .map(|frame| frame.site)
            .filter(|site| !site.instruction.span.is_none());

        let mut calls = Vec::from_iter(frames.next().map(|site| (site.instruction.span, 1)));
        let mut positions = vec![None; code.sites.len() + 1];
        for site in frames {
            let position = *positions[site.end].get_or_insert_with(|| {
                calls.push((site.instruction.span, 0));
                calls.len() - 1
            });
            calls[position].1 += 1;
        }
        calls
    }
}

/// A routine that is running.
#[derive(Clone, Copy)]
struct Frame<'a> {
    site: &'a Site<'a>,
    /// Its words lie below this address.
    top: usize,
    /// Whether it waits for a call, whose return address is at `top`.
    is_call: bool,
}

struct Walk<'a> {
    code: &'a Code<'a>,
    stack: &'a [i32],
    mp: i32,
    ways: FxHashMap<Routine, WaysIn>,
}

impl<'a> Walk<'a> {
    fn caller_of(&mut self, frame: &Frame<'a>) -> Option<Frame<'a>> {
        let (code, stack, Frame { site, top, .. }) = (self.code, self.stack, *frame);
        if site.routine == FIRST_ROUTINE {
            return None;
        }
        let expected = self.linked_return_address(site).or_else(|| frame.return_address());
        let ways = self.ways.entry(site.routine).or_insert_with(|| code.ways_into(site.routine));
        let call_at = |at: usize| {
            let site = code.call_before(*stack[..top].get(at)?)?;
            Some(Frame { site, top: at, is_call: true })
        };
        let leads_here = |caller: &Frame| caller.site.leads_into(ways);
        let near = expected.into_iter().flat_map(|at| {
            (0..=FARTHEST_MOVE).flat_map(move |by| [at + by, at.saturating_sub(by)])
        });
        // A number, or what a finished call left behind, seldom has a caller in the right site too.
        let has_a_caller =
            |caller: &Frame| caller.return_address().is_none_or(|at| call_at(at).is_some());
        let below = || (0..top).rev().filter_map(call_at);
        // Any call may have been followed by a tail call of an address, so that is a last resort.
        let is_a_guess = |it: &Frame| ways.by_address && !it.site.instruction.span.is_none();
        // First near the expected address, and then ever less strictly down the whole stack.
        (near.filter_map(call_at).find(leads_here))
            .or_else(|| below().filter(leads_here).take(2).find(has_a_caller))
            .or_else(|| below().find(leads_here))
            .or_else(|| below().find(is_a_guess))
    }

    /// If `site` is between a `link` and its `unlink`, this follows the link.
    fn linked_return_address(&mut self, site: &Site) -> Option<usize> {
        let is_outside = matches!(site.instruction.opcode, Opcode::Link | Opcode::Ret);
        let link = usize::try_from(self.mp).ok().filter(|_| site.is_linked && !is_outside)?;
        self.mp = *self.stack.get(link)?;
        link.checked_sub(1)
    }
}

impl Frame<'_> {
    fn return_address(&self) -> Option<usize> {
        self.top.checked_sub(self.site.instruction.frame_words().filter(|_| self.is_call)?)
    }
}

/// The position of a routine in the listing.
type Routine = usize;

/// Where the machine starts, with nothing on the stack.
const FIRST_ROUTINE: Routine = 0;

/// An instruction, and where it stands in the code.
#[derive(Clone, Copy)]
struct Site<'a> {
    instruction: &'a Instruction,
    routine: Routine,
    /// The address after the instruction.
    end: usize,
    /// The routine that its label is in, if it has one.
    target: Option<Routine>,
    /// Whether the routine starts with `link`.
    is_linked: bool,
}

impl Site<'_> {
    fn leads_into(&self, ways: &WaysIn) -> bool {
        self.target.map_or(ways.by_address, |target| ways.routines.contains(&target))
    }
}

#[derive(Default)]
struct Code<'a> {
    /// For each address, the instruction that the word is part of.
    sites: Vec<Site<'a>>,
    /// For each routine, those that go on in it without a call.
    predecessors: FxHashMap<Routine, Vec<Routine>>,
    /// The routines whose address is taken.
    escaping: FxHashSet<Routine>,
}

/// The calls that can lead to a certain routine with no further call.
struct WaysIn {
    /// What a direct call must enter.
    routines: FxHashSet<Routine>,
    /// Whether the address of any of those is taken.
    by_address: bool,
}

impl<'a> Code<'a> {
    fn of(lines: &'a [Line]) -> Code<'a> {
        let mut code = Code::default();
        let routines = || lines.split(|line| matches!(line, Line::Blank)).zip(0..);
        let mut labels: FxHashMap<Symbol, Routine> = FxHashMap::default();
        for (line, routine) in routines().flat_map(|(lines, at)| lines.iter().zip(repeat(at))) {
            labels.extend(line.label().map(|label| (label, routine)));
        }
        for (lines, routine) in routines() {
            let mut instructions = lines.iter().filter_map(Line::instruction).peekable();
            let is_linked = instructions.peek().is_some_and(|first| first.opcode == Opcode::Link);
            for instruction in instructions {
                let target =
                    instruction.operands[0].label().and_then(|it| labels.get(&it).copied());
                let end = code.sites.len() + instruction.opcode.size();
                code.sites.resize(end, Site { instruction, routine, end, target, is_linked });
            }
        }
        for (address, site) in code.sites.iter().enumerate() {
            let Site { instruction, routine, end, target, .. } = *site;
            if end != address + 1 {
                continue;
            }
            let falls_through =
                !matches!(instruction.opcode, Opcode::Bra | Opcode::Ret | Opcode::Halt);
            let next = code.sites.get(end).filter(|_| falls_through).map(|next| next.routine);
            let jump = match (instruction.opcode, target) {
                (Opcode::Bra | Opcode::Brt | Opcode::Brf, target) => target,
                (Opcode::Bsr, _) => None,
                (_, target) => {
                    code.escaping.extend(target);
                    None
                }
            };
            for successor in next.into_iter().chain(jump).filter(|&other| other != routine) {
                code.predecessors.entry(successor).or_default().push(routine);
            }
        }
        code
    }

    fn at(&self, address: i32) -> Option<&Site<'a>> {
        self.sites.get(usize::try_from(address).ok()?)
    }

    /// The call that would have pushed `word`.
    fn call_before(&self, word: i32) -> Option<&Site<'a>> {
        let site = self.at(word.checked_sub(1)?)?;
        let is_call = matches!(site.instruction.opcode, Opcode::Bsr | Opcode::Jsr);
        (is_call && site.end == word as usize).then_some(site)
    }

    fn ways_into(&self, routine: Routine) -> WaysIn {
        let (mut found, mut pending) = (FxHashSet::default(), vec![routine]);
        while let Some(routine) = pending.pop() {
            if found.insert(routine) {
                pending.extend(self.predecessors.get(&routine).into_iter().flatten());
            }
        }
        WaysIn { by_address: !found.is_disjoint(&self.escaping), routines: found }
    }
}
