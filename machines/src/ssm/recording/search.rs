//! Running forwards or backwards until something of interest happens.

use splc_irs::ssm::Register::{self, Pc};

use super::segment::Segment;
use super::{AddressSet, Recording};
use crate::ssm::Call;

/// The reasons to stop.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stops {
    /// Stop before an instruction at one of these.
    pub breakpoints: AddressSet,
    /// Stop when one of these changes.
    pub watches: Vec<Watch>,
    /// How many more times the goal is to be reached. There is no goal if this is 0.
    pub goal_count: u64,
    /// If given, the goal is an instruction at one of these addresses.
    pub goal_addresses: Option<AddressSet>,
    /// If given, the goal lies directly in one of these calls, or outside all calls.
    pub goal_calls: Option<Vec<Call>>,
}

/// Something that holds a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// Memory, at this address.
    Word(i32),
    /// A register.
    Register(Register),
}

/// A location whose changes are of interest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Watch {
    /// What to watch.
    pub location: Location,
    /// If given, changes count only while this call, with that position among the calls, is active.
    pub during: Option<(usize, Call)>,
}

/// Why a recording has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// It is at the goal, or at the last step that it was allowed.
    Arrived,
    /// It is at a breakpoint.
    Breakpoint,
    /// It has just gone over a step, in either direction, that changes something watched.
    Change {
        /// The position of the watch.
        watch: usize,
        /// The address of the instruction.
        pc: i32,
        /// The value before the step.
        old: i32,
        /// The value after it.
        new: i32,
    },
    /// The next instruction reads input that has not been given.
    NeedsInput,
    /// The next instruction ends the run.
    End,
}

impl Stops {
    #[inline]
    fn is_goal(&self, recording: &Recording) -> bool {
        let (pc, calls) = (recording.register(Pc), recording.calls());
        self.goal_count > 0
            && self.goal_addresses.as_ref().is_none_or(|addresses| addresses.contains(pc))
            && self.goal_calls.as_ref().is_none_or(|goal| {
                calls.last().is_none_or(|call| goal.get(calls.len() - 1) == Some(call))
            })
    }

    fn may_occur_in(&self, segment: &Segment) -> bool {
        let may_change = |watch: &Watch| match watch.location {
            Location::Word(address) => segment.changes.contains(address),
            Location::Register(_) => true,
        };
        let may_reach_goal = self.goal_count > 0
            && self
                .goal_addresses
                .as_ref()
                .is_none_or(|addresses| addresses.meets(&segment.visited))
            && self
                .goal_calls
                .as_ref()
                .is_none_or(|goal| segment.calls.least_height() <= goal.len());
        may_reach_goal
            || self.breakpoints.meets(&segment.visited)
            || self.watches.iter().any(may_change)
    }
}

impl Recording {
    /// What `location` holds, unless it is outside memory.
    #[inline]
    pub fn value(&self, location: Location) -> Option<i32> {
        match location {
            Location::Word(address) => self.word(address),
            Location::Register(register) => Some(self.register(register)),
        }
    }

    /// Runs until one of `stops`, but not beyond step `last`. Where it stands now does not count.
    pub fn advance(&mut self, stops: &mut Stops, last: u64) -> Stopped {
        let mut values = self.watched_values(stops);
        while self.steps() < last {
            if let Err(stopped) = self.step() {
                return stopped;
            }
            if let Some(change) = self.change(stops, &mut values) {
                return change;
            }
            if stops.breakpoints.contains(self.register(Pc)) {
                return Stopped::Breakpoint;
            }
            if stops.is_goal(self) {
                stops.goal_count -= 1;
                if stops.goal_count == 0 {
                    break;
                }
            }
        }
        Stopped::Arrived
    }

    /// Goes back until one of `stops`, but not before step `first`.
    ///
    /// A machine cannot run backwards. So each segment in turn is undone and, if its summary allows
    /// for a stop, run forwards again to find the last one.
    pub fn rewind(&mut self, stops: &mut Stops, first: u64) -> Stopped {
        self.close_segment();
        while let Some(segment) = self.segments.last().filter(|_| self.steps() > first) {
            let (start, end, is_of_interest) =
                (segment.start.steps, self.steps(), stops.may_occur_in(segment));
            self.undo_segment();
            if is_of_interest {
                self.go_to(start.max(first));
                let found = self.last_stop_before(end, stops);
                self.go_to(found.map_or(start, |(step, _)| step));
                if let Some((_, stopped)) = found {
                    return stopped;
                }
            }
        }
        self.go_to(first);
        Stopped::Arrived
    }

    /// Runs to step `end`, and gives the stop that going back from there would come to first.
    fn last_stop_before(&mut self, end: u64, stops: &mut Stops) -> Option<(u64, Stopped)> {
        let printed = self.queues().1.len();
        let mut values = self.watched_values(stops);
        let (mut last, mut goals) = (None, Vec::new());
        for step in self.steps()..end {
            if stops.breakpoints.contains(self.register(Pc)) {
                last = Some((step, Stopped::Breakpoint));
            } else if stops.is_goal(self) {
                goals.push(step);
            }
            self.step().expect("these steps have been taken before");
            last = self.change(stops, &mut values).map(|change| (step, change)).or(last);
        }
        self.queues().1.truncate(printed);
        for &step in
            goals.iter().rev().take_while(|&&step| last.is_none_or(|(last, _)| step > last))
        {
            stops.goal_count -= 1;
            if stops.goal_count == 0 {
                return Some((step, Stopped::Arrived));
            }
        }
        last
    }

    fn watched_values(&self, stops: &Stops) -> Vec<i32> {
        stops.watches.iter().map(|watch| self.value(watch.location).unwrap_or(0)).collect()
    }

    /// The first watched change in the last step, given the `values` before it, which it updates.
    #[inline]
    fn change(&self, stops: &Stops, values: &mut [i32]) -> Option<Stopped> {
        let mut first = None;
        for (watch, (Watch { location, during }, value)) in
            stops.watches.iter().zip(values).enumerate()
        {
            let new = self.value(*location).unwrap_or(0);
            let old = std::mem::replace(value, new);
            if old != new
                && during.is_none_or(|(position, call)| self.calls.get(position) == Some(&call))
            {
                first.get_or_insert(Stopped::Change { watch, pc: self.machine.current, old, new });
            }
        }
        first
    }
}
