//! The commands that run the program, in either direction.

use super::values::FULL_SIZE;
use super::{Debugger, Reply, State};
use crate::driver::execute::program_fault;
use splc_irs::ENTRY;
use splc_irs::spl::{Constructor, Type};
use splc_irs::ssm::Register::{Pc, Rr};
use splc_machines::ssm::recording::{Stopped, Stops};
use splc_machines::ssm::{Ending, Outcome};

/// How many steps a run takes before it lets the front end have a turn.
const SLICE: u64 = 1 << 19;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forwards,
    Backwards,
}

/// What a stepping command counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Instruction,
    /// In assembly, that is an instruction too.
    Line,
}

/// What a stepping command does with a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Calls {
    Enter,
    Pass,
}

/// A run that has been asked for.
pub(super) struct Motion {
    direction: Direction,
    stops: Stops,
    /// The step that it is not to go beyond.
    bound: u64,
    /// For `finish`, the type of the result.
    result: Option<Type>,
}

impl Debugger {
    /// Takes the next slice of the command that is running, if there is one.
    pub fn resume(&mut self) -> State {
        let Some(mut motion) = self.motion.take() else { return State::Ready };
        let (has_goal, slice_end) = (motion.stops.goal_count > 0, self.recording.steps() + SLICE);
        let stopped = match motion.direction {
            Direction::Forwards => {
                self.recording.advance(&mut motion.stops, motion.bound.min(slice_end))
            }
            Direction::Backwards => self.recording.rewind(&mut motion.stops, motion.bound),
        };
        self.pass_on_output();
        self.selected = 0;
        let is_done =
            has_goal && motion.stops.goal_count == 0 || self.recording.steps() == motion.bound;
        let state = match stopped {
            Stopped::NeedsInput => State::NeedsInput,
            Stopped::Arrived if !is_done => State::Running,
            _ => {
                self.report(stopped, &motion);
                return State::Ready;
            }
        };
        self.motion = Some(motion);
        state
    }

    /// Stops the command that is running, where it has got to.
    pub fn interrupt(&mut self) {
        if self.motion.take().is_some() {
            self.show_position("Interrupted, ");
        }
    }

    /// `continue`, in either direction.
    pub(super) fn run(&mut self, direction: Direction) -> Reply {
        // The program has not really stopped at its first instruction yet.
        let is_fresh = direction == Direction::Forwards && !self.has_moved;
        if is_fresh && self.stops().breakpoints.contains(0) {
            self.has_moved = true;
            self.report_breakpoint();
        } else {
            self.start(direction);
        }
        Ok(())
    }

    pub(super) fn restart(&mut self) {
        self.recording.rewind(&mut Stops::default(), 0);
        (self.has_moved, self.selected) = (false, 0);
    }

    pub(super) fn step(
        &mut self,
        direction: Direction,
        unit: Unit,
        calls: Calls,
        count: u64,
    ) -> Reply {
        let is_by_line = unit == Unit::Line && self.program.info.is_some();
        let frame = if is_by_line { self.selected_frame() } else { self.all_frames().next() };
        // Passing over the calls of the start-up code would pass over the whole program.
        let is_start_up =
            |pc| is_by_line && self.program.routine_at(pc).is_some_and(|it| it.name == ENTRY);
        let frame = frame.filter(|frame| calls == Calls::Pass && !is_start_up(frame.pc));
        let goal_calls = frame.map(|frame| self.recording.calls()[..frame.depth].to_vec());
        let goal_addresses = is_by_line.then(|| self.program.line_starts());
        let now = self.recording.steps();

        let motion = self.start(direction);
        if count == 0 || goal_calls.is_none() && goal_addresses.is_none() {
            motion.bound = if direction == Direction::Forwards {
                now.saturating_add(count)
            } else {
                now.saturating_sub(count)
            };
        } else {
            let stops = &mut motion.stops;
            (stops.goal_count, stops.goal_addresses, stops.goal_calls) =
                (count, goal_addresses, goal_calls);
        }
        Ok(())
    }

    /// Runs until the selected frame has returned, or back to its call.
    pub(super) fn finish(&mut self, direction: Direction) -> Reply {
        let frame =
            self.selected_frame().filter(|frame| frame.depth > 0).ok_or("no call is running")?;
        let callers = self.recording.calls()[..frame.depth - 1].to_vec();
        let result = match self.program.routine_at(frame.pc) {
            Some(routine) => {
                routine.result.clone().filter(|it| it.constructor() != Some(Constructor::Void))
            }
            None => Some(Type::new(Constructor::Int, Vec::new())),
        };
        let motion = self.start(direction);
        (motion.stops.goal_count, motion.stops.goal_calls) = (1, Some(callers));
        motion.result = result.filter(|_| direction == Direction::Forwards);
        Ok(())
    }

    /// Goes to where `step` instructions have run, past any breakpoint.
    pub(super) fn go_to(&mut self, step: u64) -> Reply {
        let motion = self.start(if step < self.recording.steps() {
            Direction::Backwards
        } else {
            Direction::Forwards
        });
        (motion.stops, motion.bound) = (Stops::default(), step);
        Ok(())
    }

    fn start(&mut self, direction: Direction) -> &mut Motion {
        self.has_moved = true;
        let bound = if direction == Direction::Forwards { u64::MAX } else { 0 };
        self.motion.insert(Motion { direction, stops: self.stops(), bound, result: None })
    }

    fn report(&mut self, stopped: Stopped, motion: &Motion) {
        match stopped {
            Stopped::Breakpoint => self.report_breakpoint(),
            Stopped::Change { watch, pc, old, new } => {
                self.report_change(watch, pc, [old, new], motion.direction);
                self.show_position("");
            }
            Stopped::End => self.report_end(),
            _ => {
                self.show_position("");
                if let Some(type_) = &motion.result {
                    let title =
                        if self.program.info.is_some() { "It has returned" } else { "RR =" };
                    self.say(format!(
                        "{title} {}",
                        self.show(self.recording.register(Rr), type_, FULL_SIZE)
                    ));
                }
            }
        }
    }

    fn report_breakpoint(&mut self) {
        let number = self.breakpoint_at(self.recording.register(Pc)).unwrap_or_default();
        self.show_position(&format!("Breakpoint {number}, "));
    }

    fn report_end(&mut self) {
        let Some(Outcome { steps, ending }) = self.recording.outcome() else { return };
        let reason = match ending {
            Ending::Halted => {
                return self.say(format!("The program has halted after {steps} steps."));
            }
            Ending::Fault(fault) => {
                let known = program_fault(&fault.kind).filter(|_| self.program.info.is_some());
                known.map_or_else(|| fault.kind.to_string(), String::from)
            }
            _ => "it has reached the limit on its steps".into(),
        };
        self.say(format!("The program faults here: {reason}"));
        self.show_position("");
    }
}
