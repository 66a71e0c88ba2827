//! The commands that show the state of the program.

use super::blocks::{Block, Word};
use super::program::Line;
use super::values::FULL_SIZE;
use super::{Debugger, Reply};
use splc_irs::ssm::Register::{self, Hp};
use splc_passes::textbook::Variable;

/// How many frames and cells are drawn unless the user says otherwise.
const USUAL_FRAMES: u64 = 8;
const USUAL_CELLS: u64 = 16;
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
            self.say(row(&self.word_at(address, None)));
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
        let frames = self.frame_blocks(most);
        frames.iter().for_each(|frame| self.draw(frame));
        match self.recording.calls().len() + 1 - frames.len() {
            0 => {}
            more => self.say(format!("and {more} more")),
        }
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
        cells.into_iter().rev().for_each(|cell| self.draw(&self.cell_block(cell)));
        self.say(format!("HP = {}", self.recording.register(Hp)));
        Ok(())
    }

    fn draw(&mut self, Block { title, words }: &Block) {
        self.say(title);
        for (position, word) in words.iter().enumerate() {
            match word.address.abs_diff(words[position.saturating_sub(1)].address) {
                0 | 1 => {}
                distance => self.say(format!("{:>10}  {} more words", "...", distance - 1)),
            }
            self.say(row(word));
        }
    }
}

fn row(Word { address, value, registers, purposes, .. }: &Word) -> String {
    let value = value.map_or("?".into(), |value| value.to_string());
    format!("{address:>10} {:<5} |{value:>11} | {}", registers.join(","), purposes.join(", "))
}
