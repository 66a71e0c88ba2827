//! The whole state at a glance, for a front end that draws it.

use super::Debugger;
use super::blocks::Block;
use super::points::Point;
use rustc_hash::FxHashMap;
use serde::Serialize;
use splc_irs::spl::Constructor::{Bool, Char, Int, Pointer};
use splc_irs::spl::Type;
use splc_irs::ssm::Register::{self, Pc};
use std::collections::{BTreeMap, VecDeque};

const MOST_FRAMES: usize = 16;
const MOST_CELLS: usize = 48;
/// How many instructions are shown on each side of the next.
const CODE_CONTEXT: usize = 100;

/// `playground/page/protocol.ts` has the same fields.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Picture {
    steps: u64,
    registers: [(&'static str, i32); Register::ALL.len()],
    /// The line of the main file on which the selected frame stands.
    line: Option<usize>,
    code: Vec<CodeLine>,
    breakpoints: Vec<Breakpoint>,
    frames: Vec<Block>,
    has_more_frames: bool,
    cells: Vec<Block>,
    has_more_cells: bool,
}

#[derive(Serialize)]
struct CodeLine {
    address: i32,
    label: Option<String>,
    text: String,
    line: Option<usize>,
}

#[derive(Serialize)]
struct Breakpoint {
    number: u64,
    addresses: Vec<i32>,
    line: Option<usize>,
}

/// A word whose type the source gives. If it is in a cell, it also has the name of its field.
type Typed = (Option<&'static str>, Type);

impl Debugger {
    pub(crate) fn picture(&self) -> Picture {
        let types = self.typed_words();
        let frames = self.frame_blocks(MOST_FRAMES);
        let frames: Vec<_> = frames.into_iter().map(|it| self.with_types(it, &types)).collect();
        let cells = self.cells_to_show(&frames, &types);
        Picture {
            steps: self.recording.steps(),
            registers: Register::ALL.map(|it| (it.name(), self.recording.register(it))),
            line: self.selected_frame().and_then(|frame| self.main_line_at(frame.pc)),
            code: self.code_around(self.recording.register(Pc)),
            breakpoints: self.breakpoints(),
            has_more_frames: self.all_frames().nth(frames.len()).is_some(),
            has_more_cells: self.recording.cells().nth(cells.len()).is_some(),
            frames,
            cells,
        }
    }

    /// The cells that the frames and registers lead to soonest, and then the newest. They are given
    /// in order of address, so that a cell keeps its place from step to step.
    fn cells_to_show(&self, frames: &[Block], types: &FxHashMap<i32, Typed>) -> Vec<Block> {
        let mut reached: VecDeque<_> = frames.iter().flat_map(pointers_in).collect();
        reached.extend(Register::ALL.map(|it| self.pointee(self.recording.register(it))));
        let mut newest = self.recording.cells().map(|cell| cell.start);
        let mut cells = BTreeMap::new();
        while cells.len() < MOST_CELLS
            && let Some(address) = reached.pop_front().or_else(|| newest.next())
        {
            let Some(cell) = self.recording.cell_at(address) else { continue };
            cells.entry(cell.start).or_insert_with(|| {
                let block = self.with_types(self.cell_block(cell), types);
                reached.extend(pointers_in(&block));
                block
            });
        }
        cells.into_values().collect()
    }

    /// The variables, and the nearest of the fields that they lead to, by address.
    fn typed_words(&self) -> FxHashMap<i32, Typed> {
        const MOST_WORDS: usize = 16 * MOST_CELLS;
        let locals = self.all_frames().take(MOST_FRAMES).flat_map(|frame| {
            self.variables(frame).concat().into_iter().map(move |variable| (variable, Some(frame)))
        });
        let variables = locals.chain(self.globals().iter().map(|global| (global, None)));
        let mut reached: VecDeque<_> = variables
            .filter_map(|(it, frame)| Some((None, it.type_.clone(), self.address_of(it, frame)?)))
            .collect();
        let mut types = FxHashMap::<_, Typed>::default();
        while types.len() < MOST_WORDS
            && let Some((name, type_, address)) = reached.pop_front()
        {
            // A polymorphic function knows less of a word than its caller may.
            let is_known = types.get(&address).is_some_and(|(_, it)| it.constructor().is_some());
            if let Some(word) = self.recording.word(address).filter(|_| !is_known) {
                let fields = self.fields(word, &type_).into_iter();
                reached.extend(fields.map(|(name, type_, address)| (Some(name), type_, address)));
                types.insert(address, (name, type_));
            }
        }
        types
    }

    /// Names the fields, and takes the arrow from a number that only looks like an address.
    fn with_types(&self, mut block: Block, types: &FxHashMap<i32, Typed>) -> Block {
        for word in &mut block.words {
            let Some(((field, type_), value)) = types.get(&word.address).zip(word.value) else {
                continue;
            };
            word.target = match type_.constructor() {
                Some(Int | Bool | Char) => None,
                Some(Pointer) if value != 0 => Some(self.pointee(value)),
                _ => word.target,
            };
            let is_coded = matches!(type_.constructor(), Some(Bool | Char));
            word.purposes.extend(field.map(|field| {
                if is_coded {
                    format!("{field} = {}", self.show(value, type_, 1))
                } else {
                    field.into()
                }
            }));
        }
        block
    }

    fn code_around(&self, pc: i32) -> Vec<CodeLine> {
        let image = &self.program.image;
        let before = image.instructions().take_while(|&(address, _)| address < pc).count();
        let near = image.instructions().take(before + CODE_CONTEXT);
        let line = |(address, instruction)| CodeLine {
            address,
            label: image
                .label_before(address)
                .filter(|it| it.address == address)
                .map(|it| it.name.clone()),
            text: image.show(address, instruction),
            line: self.main_line_at(address),
        };
        near.skip(before.saturating_sub(CODE_CONTEXT)).map(line).collect()
    }

    fn breakpoints(&self) -> Vec<Breakpoint> {
        let breakpoint = |(&number, point): (&u64, &Point)| match point {
            Point::Break { addresses } => Some(Breakpoint {
                number,
                addresses: addresses.clone(),
                line: self.main_line_at(addresses[0]),
            }),
            Point::Watch { .. } => None,
        };
        self.points.iter().filter_map(breakpoint).collect()
    }

    fn main_line_at(&self, address: i32) -> Option<usize> {
        let line = self.program.line_at(address)?;
        (line.file == self.program.main_file).then_some(line.number)
    }
}

fn pointers_in(block: &Block) -> impl Iterator<Item = i32> {
    block.words.iter().filter_map(|word| word.target)
}
