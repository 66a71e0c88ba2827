//! The chain of calls, and the variables of each.

use super::{Debugger, Reply};
use splc_irs::ssm::Register::Pc;
use splc_machines::ssm::Call;
use splc_passes::textbook::Variable;

/// How many frames `backtrace` shows unless it is told otherwise.
const USUAL_FRAMES: u64 = 30;

/// A function that is running, or waiting for one that it has called.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Its next instruction, or its call.
    pub pc: i32,
    /// How many calls were active when it was the innermost.
    pub depth: usize,
}

impl Debugger {
    pub(super) fn frame_at(&self, depth: usize) -> Option<Frame> {
        let calls = self.recording.calls();
        let pc = calls.get(depth).map_or(self.recording.register(Pc), Call::site);
        (depth <= calls.len()).then_some(Frame { pc, depth })
    }

    /// The call that has made `frame`.
    pub(super) fn call_of(&self, frame: Frame) -> Option<Call> {
        self.recording.calls().get(frame.depth.checked_sub(1)?).copied()
    }

    /// Every frame, innermost first.
    pub(super) fn all_frames(&self) -> impl Iterator<Item = Frame> {
        (0..=self.recording.calls().len()).rev().filter_map(|depth| self.frame_at(depth))
    }

    /// The frames that the user knows of. Those of a source program's library are left out.
    pub(super) fn frames(&self) -> impl Iterator<Item = Frame> {
        let mut is_innermost = true;
        self.all_frames().filter(move |frame| {
            // The start-up code counts while it initialises globals, but not as the caller of `main`.
            let is_start_up = frame.depth <= 1 && !is_innermost;
            let is_known = self.program.info.is_none()
                || self.program.line_at(frame.pc).is_some() && !is_start_up;
            is_innermost &= !is_known;
            is_known
        })
    }

    pub(super) fn selected_frame(&self) -> Option<Frame> {
        self.frames().nth(self.selected)
    }

    /// The parameters and then the locals that have a value in `frame`.
    pub(super) fn variables(&self, frame: Frame) -> [Vec<&Variable>; 2] {
        let Some(routine) = self.program.routine_at(frame.pc) else { return Default::default() };
        [&routine.parameters, &routine.locals]
            .map(|all| all.iter().filter(|it| it.scope.contains(&frame.pc)).collect())
    }

    pub(super) fn globals(&self) -> &[Variable] {
        self.program.info.as_ref().map_or(&[], |info| &info.globals)
    }

    /// Where a variable of `frame`, or a global, is.
    pub(super) fn address_of(&self, variable: &Variable, frame: Option<Frame>) -> Option<i32> {
        // `link` saves MP right after the return address.
        let mp = frame.and_then(|frame| self.call_of(frame)).map_or(0, |call| call.sp + 1);
        self.program.info.as_ref()?.address_of(variable, mp, self.recording.memory())
    }

    /// `name = value`, with at most `size` parts of the value.
    pub(super) fn binding(&self, variable: &Variable, frame: Option<Frame>, size: usize) -> String {
        let word =
            self.address_of(variable, frame).and_then(|address| self.recording.word(address));
        format!(
            "{} = {}",
            variable.name,
            word.map_or("?".into(), |word| self.show(word, &variable.type_, size))
        )
    }

    /// Such as `sum(xs = [1,2]) at a.spl:3`.
    pub(super) fn describe(&self, frame: Frame) -> String {
        const ARGUMENT_SIZE: usize = 8;
        let Some(name) = self.program.function_at(frame.pc) else {
            return format!("outside the code, at address {}", frame.pc);
        };
        let place = self.program.place(frame.pc);
        if self.program.routine_at(frame.pc).is_none_or(|routine| routine.result.is_none()) {
            return format!("{name} at {place}");
        }
        let [parameters, _] = self.variables(frame);
        let arguments: Vec<_> =
            parameters.iter().map(|it| self.binding(it, Some(frame), ARGUMENT_SIZE)).collect();
        format!("{name}({}) at {place}", arguments.join(", "))
    }

    /// Says where the selected frame stands, after `prefix`, and shows that line.
    pub(super) fn show_position(&mut self, prefix: &str) {
        let steps = self.recording.steps();
        let Some(frame) = self.selected_frame() else {
            let place = if steps == 0 {
                "at the start of the program"
            } else {
                "outside any function of yours"
            };
            return self.say(format!("{prefix}{place}"));
        };
        let time =
            if self.program.info.is_none() { format!(", step {steps}") } else { String::new() };
        self.say(format!("{prefix}{}{time}", self.describe(frame)));
        if let Some(line) = self.program.line_at(frame.pc) {
            self.say(format!("{:<5} {}", line.number, self.program.text(line).unwrap_or("")));
        }
    }

    pub(super) fn backtrace(&mut self, most: Option<u64>) -> Reply {
        let most = usize::try_from(most.unwrap_or(USUAL_FRAMES)).unwrap_or(usize::MAX);
        let frames = self.frames().take(most).enumerate();
        let mut lines: Vec<_> = frames
            .map(|(number, frame)| format!("#{number:<2} {}", self.describe(frame)))
            .collect();
        match self.frames().count() - lines.len() {
            0 if lines.is_empty() => return Err("no function of yours is running".into()),
            0 => {}
            more => lines.push(format!("and {more} more")),
        }
        self.say(lines.join("\n"));
        Ok(())
    }

    pub(super) fn select(&mut self, number: Option<u64>) -> Reply {
        let number = number
            .and_then(|it| usize::try_from(it).ok())
            .filter(|&it| self.frames().nth(it).is_some());
        self.selected = number.ok_or("there is no such frame; `backtrace` lists them")?;
        self.show_position(&format!("#{} ", self.selected));
        Ok(())
    }
}
