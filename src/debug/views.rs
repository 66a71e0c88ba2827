//! The commands that show the state of the program.

use super::frames::Frame;
use super::program::Line;
use super::values::FULL_SIZE;
use super::{Debugger, Reply};
use splc_irs::ssm::Register::{self, Hp, Mp, Sp};
use splc_passes::textbook::Variable;
use std::ops::RangeInclusive;

/// How many frames and cells are drawn unless the user says otherwise.
const USUAL_FRAMES: u64 = 8;
const USUAL_CELLS: u64 = 16;
/// Of a larger frame or cell, this many words are drawn from each end.
const END_WORDS: i32 = 16;
/// The most words that one `x` shows.
const MOST_WORDS: u64 = 10_000;
/// How many lines `list` shows on each side.
const CONTEXT: usize = 5;

impl Debugger {
    pub(super) fn print(&mut self, text: &str) -> Reply {
        let value = self.evaluate(text)?;
        self.say(format!("{text} = {}", self.show(value.word, &value.type_, FULL_SIZE)));
        Ok(())
    }

    /// Shows `count` words of memory.
    pub(super) fn examine(&mut self, address: &str, count: u64) -> Reply {
        let first = self.evaluate(address)?.word;
        for address in (first..=i32::MAX).take(count.min(MOST_WORDS) as usize) {
            self.recording.word(address).ok_or_else(|| format!("{address} is outside memory"))?;
            self.say(self.row(address, None));
        }
        Ok(())
    }

    pub(super) fn info(&mut self, topic: &str) -> Reply {
        let frame = self.selected_frame();
        let [parameters, locals] = frame.map(|frame| self.variables(frame)).unwrap_or_default();
        let bindings = |variables: Vec<&Variable>| {
            variables.iter().map(|it| self.binding(it, frame, FULL_SIZE)).collect()
        };
        let is = |name: &str| !topic.is_empty() && name.starts_with(topic);
        let lines: Vec<String> = match () {
            () if is("breakpoints") || is("watchpoints") => self.list_points(),
            () if is("registers") => {
                let registers =
                    Register::ALL.map(|it| format!("{it}={}", self.recording.register(it)));
                vec![format!("{} step={}", registers.join(" "), self.recording.steps())]
            }
            () if is("args") => bindings(parameters),
            () if is("locals") => bindings(locals),
            () if is("globals") => bindings(self.globals().iter().collect()),
            () if is("frame") || is("stack") => return self.draw_stack(is("frame").then_some(1)),
            () => return Err(
                "`info` takes `breakpoints`, `registers`, `args`, `locals`, `globals` or `frame`"
                    .into(),
            ),
        };
        self.say(if lines.is_empty() { "There are none.".into() } else { lines.join("\n") });
        Ok(())
    }

    /// Shows the lines around a place.
    pub(super) fn list(&mut self, place: &str) -> Reply {
        let present = self.selected_frame().and_then(|frame| self.program.line_at(frame.pc));
        let centre = match self.program.line_named(place) {
            Some(line) => Some(line?),
            None if place.is_empty() => present,
            None => self.program.line_at(self.addresses_named(place)?[0]),
        };
        let Line { file, number } =
            centre.unwrap_or(Line { file: self.program.main_file, number: 1 });
        let row = |number| {
            let line = Line { file, number };
            let marker = if present == Some(line) { "=>" } else { "" };
            Some(format!("{number:<5} {marker:<2} {}", self.program.text(line)?))
        };
        let rows: Vec<_> = (number.saturating_sub(CONTEXT)..=number.saturating_add(CONTEXT))
            .filter_map(row)
            .collect();
        if rows.is_empty() {
            return Err(format!("there is no line {number}"));
        }
        rows.into_iter().for_each(|row| self.say(row));
        Ok(())
    }

    /// Draws the innermost frames, with the top of the stack first.
    pub(super) fn draw_stack(&mut self, most: Option<u64>) -> Reply {
        let most = usize::try_from(most.unwrap_or(USUAL_FRAMES)).unwrap_or(usize::MAX);
        let (mut rows, mut top) = (Vec::new(), self.recording.register(Sp));
        for frame in self.all_frames().take(most) {
            // A frame starts with its return address, so its arguments are drawn with its caller.
            let call = self.call_of(frame);
            let bottom = call.map_or(self.stack_floor + 1, |call| call.sp);
            rows.push(self.describe(frame));
            rows.extend(self.rows(bottom..=top, Some(frame)).into_iter().rev());
            top = top.min(bottom.saturating_sub(1));
        }
        let more = (self.recording.calls().len() + 1).saturating_sub(most);
        rows.extend((more > 0).then(|| format!("and {more} more")));
        rows.into_iter().for_each(|row| self.say(row));
        Ok(())
    }

    /// Draws the newest cells, in order of address.
    pub(super) fn draw_heap(&mut self, most: Option<u64>) -> Reply {
        let most = usize::try_from(most.unwrap_or(USUAL_CELLS)).unwrap_or(usize::MAX);
        let mut cells: Vec<_> = self.recording.cells().take(most.saturating_add(1)).collect();
        if cells.len() > most {
            cells.pop();
            self.say("...");
        }
        for cell in cells.into_iter().rev() {
            self.say(format!("cell {}", cell.end - 1));
            self.rows(cell.start..=cell.end - 1, None).into_iter().for_each(|row| self.say(row));
        }
        self.say(format!("HP = {}", self.recording.register(Hp)));
        Ok(())
    }

    fn rows(&self, addresses: RangeInclusive<i32>, frame: Option<Frame>) -> Vec<String> {
        let (first, last) = ((*addresses.start()).max(0), *addresses.end());
        let row = |address| self.row(address, frame);
        let hidden = last.saturating_sub(first).saturating_sub(2 * END_WORDS - 1);
        if hidden <= 1 {
            return (first..=last).map(row).collect();
        }
        let gap = [format!("{:>10}  {hidden} more words", "...")];
        (first..first + END_WORDS)
            .map(row)
            .chain(gap)
            .chain((last - END_WORDS + 1..=last).map(row))
            .collect()
    }

    /// A word, the registers that point at it, and all that is known of its purpose.
    fn row(&self, address: i32, frame: Option<Frame>) -> String {
        let pointers =
            [Sp, Mp].into_iter().filter(|&register| self.recording.register(register) == address);
        let pointers: Vec<_> = pointers.map(Register::name).collect();
        let word = self.recording.word(address);
        let mut purposes = frame
            .zip(word)
            .map(|(frame, word)| self.purposes(address, word, frame))
            .unwrap_or_default();
        let notes = self.recording.annotations().filter(|(_, words)| words.contains(&address));
        purposes.extend(notes.take(3).map(|(text, _)| text.to_owned()));
        let word = word.map_or("?".into(), |word| word.to_string());
        format!("{address:>10} {:<5} |{word:>11} | {}", pointers.join(","), purposes.join(", "))
    }

    fn purposes(&self, address: i32, word: i32, frame: Frame) -> Vec<String> {
        const VALUE_SIZE: usize = 8;
        let call = self.call_of(frame);
        match call {
            Some(call) if (address, word) == (call.sp, call.return_address) => {
                return vec![format!("return address, from {}", self.program.place(call.site()))];
            }
            Some(call) if (address - 1, word) == (call.sp, call.mp) => {
                return vec!["saved MP".into()];
            }
            _ => {}
        }
        // The word is a global, a local of this frame, or an argument of the next.
        let callee = self.frame_at(frame.depth + 1);
        let owned = [Some(frame), callee].into_iter().flatten().flat_map(|frame| {
            self.variables(frame).concat().into_iter().map(move |variable| (variable, Some(frame)))
        });
        let variables = owned.chain(self.globals().iter().map(|global| (global, None)));
        let here = variables
            .filter(|&(variable, frame)| self.address_of(variable, frame) == Some(address));
        here.map(|(variable, frame)| self.binding(variable, frame, VALUE_SIZE)).collect()
    }
}
