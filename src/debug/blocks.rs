//! Frames and cells as runs of words, each with all that is known of its purpose.

use super::Debugger;
use super::frames::Frame;
use serde::Serialize;
use splc_irs::ssm::Register::{self, Mp, Sp};
use std::ops::{Range, RangeInclusive};

/// Of a larger frame or cell, this many words are kept from each end.
const END_WORDS: i32 = 16;

const SAVED_MP: &str = "saved MP";

/// A frame or a cell.
#[derive(Serialize)]
pub(super) struct Block {
    pub title: String,
    /// The middle of a large block is left out.
    pub words: Vec<Word>,
}

#[derive(Serialize)]
pub(super) struct Word {
    pub address: i32,
    /// There is none outside memory.
    pub value: Option<i32>,
    /// Those that point at it.
    pub registers: Vec<&'static str>,
    pub purposes: Vec<String>,
    /// The word that it seems to point at.
    pub target: Option<i32>,
}

impl Debugger {
    /// The innermost frames, with the top of the stack first.
    pub(super) fn frame_blocks(&self, most: usize) -> Vec<Block> {
        let mut top = self.recording.register(Sp);
        let block = |frame| {
            // A frame starts with its return address, so its arguments are drawn with its caller.
            let bottom = self.call_of(frame).map_or(self.stack_floor + 1, |call| call.sp);
            let mut words = self.words(bottom..=top, Some(frame));
            words.reverse();
            top = top.min(bottom.saturating_sub(1));
            Block { title: self.describe(frame), words }
        };
        self.all_frames().take(most).map(block).collect()
    }

    /// A cell is called by its last address, since that is what `stmh` gives.
    pub(super) fn cell_block(&self, cell: Range<i32>) -> Block {
        let last = cell.end - 1;
        Block { title: format!("cell {last}"), words: self.words(cell.start..=last, None) }
    }

    fn words(&self, addresses: RangeInclusive<i32>, frame: Option<Frame>) -> Vec<Word> {
        let (first, last) = ((*addresses.start()).max(0), *addresses.end());
        let word = |address| self.word_at(address, frame);
        if last.saturating_sub(first) <= 2 * END_WORDS {
            return (first..=last).map(word).collect();
        }
        (first..first + END_WORDS).chain(last - END_WORDS + 1..=last).map(word).collect()
    }

    pub(super) fn word_at(&self, address: i32, frame: Option<Frame>) -> Word {
        let registers =
            [Sp, Mp].into_iter().filter(|&register| self.recording.register(register) == address);
        let value = self.recording.word(address);
        let mut purposes = frame
            .zip(value)
            .map(|(frame, word)| self.purposes(address, word, frame))
            .unwrap_or_default();
        let in_a_cell = |&target: &i32| self.recording.cell_at(target).is_some();
        let target = if purposes == [SAVED_MP] {
            value
        } else {
            value.map(|it| self.pointee(it)).filter(in_a_cell)
        };
        let notes = self.recording.annotations().filter(|(_, words)| words.contains(&address));
        purposes.extend(notes.take(3).map(|(text, _)| text.to_owned()));
        Word {
            address,
            value,
            registers: registers.map(Register::name).collect(),
            purposes,
            target,
        }
    }

    /// The address that a pointer stands for.
    pub(super) fn pointee(&self, pointer: i32) -> i32 {
        self.program.info.as_ref().map_or(pointer, |info| info.pointee(pointer))
    }

    fn purposes(&self, address: i32, word: i32, frame: Frame) -> Vec<String> {
        const VALUE_SIZE: usize = 8;
        let call = self.call_of(frame);
        match call {
            Some(call) if (address, word) == (call.sp, call.return_address) => {
                return vec![format!("return address, from {}", self.program.place(call.site()))];
            }
            Some(call) if (address - 1, word) == (call.sp, call.mp) => {
                return vec![SAVED_MP.into()];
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
