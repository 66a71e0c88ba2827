//! Loops that leave words on the stack.
//!
//! A loop may well push the digits of a number, for the next loop to print. So growth counts as a
//! mistake only once it is known to be useless: when the words are dropped unread, or when they
//! have made the stack overflow.

use std::ops::RangeInclusive;

use super::Flag::LeftOver;
use super::{Checked, Finding, Mistake, Sanitizer};

/// On how many turns a loop must have grown the stack to be suspected.
const SUSPECT_TURNS: u32 = 2;

pub(super) struct Loops {
    /// The last visit to each address by a backward branch.
    by_header: Vec<Option<Loop>>,
    /// For some of the active calls, the loop that has grown the stack; the innermost call is last.
    suspects: Vec<Loop>,
    /// How often the program has moved its stack.
    epoch: u32,
}

/// The turns that a loop has taken in one call, since the stack last shrank.
#[derive(Clone, Copy)]
struct Loop {
    call: u32,
    depth: usize,
    epoch: u32,
    branch: i32,
    /// SP after the first of those turns, before the last that grew the stack, and after the last.
    first_sp: i32,
    previous_sp: i32,
    last_sp: i32,
    growing_turns: u32,
    level_turns: u32,
}

impl Loops {
    pub(super) fn new(code_size: usize) -> Loops {
        Loops { by_header: vec![None; code_size], suspects: Vec::new(), epoch: 0 }
    }

    /// Heights of the stack from before now mean nothing any more.
    pub(super) fn forget(&mut self) {
        self.epoch = self.epoch.wrapping_add(1);
        self.suspects.clear();
    }
}

impl Loop {
    /// The words that it has pushed and then buried. What a turn pushes, the next may still use.
    fn left_over(&self) -> RangeInclusive<i32> {
        self.first_sp + 1..=self.previous_sp
    }
}

impl Sanitizer<'_> {
    /// The current instruction has branched back to `header`.
    pub(super) fn turn(&mut self, header: i32, sp: i32) {
        let (call, depth, epoch) = (self.call_number(), self.calls.len(), self.loops.epoch);
        let slot = &mut self.loops.by_header[header as usize];
        let Some(found) =
            slot.as_mut().filter(|it| (it.call, it.epoch) == (call, epoch) && it.last_sp <= sp)
        else {
            let (branch, [first_sp, previous_sp, last_sp]) = (self.pc, [sp; 3]);
            *slot = Some(Loop {
                call,
                depth,
                epoch,
                branch,
                first_sp,
                previous_sp,
                last_sp,
                growing_turns: 0,
                level_turns: 0,
            });
            return;
        };
        if sp == found.last_sp {
            found.level_turns = found.level_turns.saturating_add(1);
            return;
        }
        for address in found.previous_sp + 1..=found.last_sp {
            self.memory.set(address, self.memory.get(address).with(LeftOver, true));
        }
        (found.previous_sp, found.last_sp, found.branch) = (found.last_sp, sp, self.pc);
        found.growing_turns += 1;
        if found.growing_turns >= SUSPECT_TURNS {
            let suspects = &mut self.loops.suspects;
            // An inner loop sees the growth of the loop around it too, but on fewer of its turns.
            let is_better = |other: &Loop| {
                other.call == call
                    && other.level_turns < found.level_turns
                    && other.branch != found.branch
                    && other.last_sp <= sp
            };
            if !suspects.last().is_some_and(is_better) {
                while suspects.pop_if(|other| other.depth >= depth).is_some() {}
                suspects.push(*found);
            }
        }
    }

    /// Objects if the running call, which is ending, has never looked at what a loop of its left.
    #[inline]
    pub(super) fn check_no_leak(&mut self) -> Checked {
        while let Some(suspect) = self.loops.suspects.pop_if(|it| it.depth >= self.calls.len()) {
            if suspect.call == self.call_number()
                && suspect.previous_sp <= self.sp
                && suspect.left_over().all(|address| self.memory.get(address).is(LeftOver))
            {
                return Err(self.leak(&suspect, "and nothing ever uses it"));
            }
        }
        Ok(())
    }

    /// Blames a loop or a recursion for an overflow, if that has made most of the stack.
    #[cold]
    pub(super) fn explain_overflow(&self, mut finding: Box<Finding>, sp: i32) -> Box<Finding> {
        let height = sp.saturating_sub(self.stack.floor());
        let is_active = |it: &&Loop| {
            it.depth == 0 || self.calls.get(it.depth - 1).is_some_and(|call| call.number == it.call)
        };
        let mut suspects = self.loops.suspects.iter().filter(is_active);
        if let Some(suspect) =
            suspects.find(|it| it.last_sp <= sp && it.last_sp - it.first_sp > height / 2)
        {
            let mut leak = self.leak(suspect, "until the stack overflows");
            leak.notes.push(format!("in the end, {}", finding.message));
            return leak;
        }
        finding
            .notes
            .push(format!("the stack has {height} words, and is {} calls deep", self.calls.len()));
        finding
    }

    #[cold]
    fn leak(&self, suspect: &Loop, consequence: &str) -> Box<Finding> {
        let turns = if suspect.level_turns == 0 { "every turn" } else { "many turns" };
        let deed = format!("leaves a word on the stack on {turns} of a loop, {consequence}");
        let pushed_by = self.memory.get(suspect.first_sp + 1).moved_by();
        let mut finding = self.mistake_at(pushed_by, Mistake::GrowingStack, deed);
        let growth = suspect.last_sp - suspect.first_sp;
        let remark = format!(
            "the last {} turns have raised SP by {growth}",
            suspect.growing_turns + suspect.level_turns
        );
        self.remark(&mut finding, suspect.branch, &remark);
        finding
            .notes
            .push("`ajs -N` drops the arguments of a call, or a result that is not needed".into());
        finding
    }
}
