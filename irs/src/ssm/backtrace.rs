//! Finds the user's line from the state in which a machine has stopped.
//!
//! Frames are not linked, so the stack is searched for return addresses. A number is not mistaken
//! for one unless it points just past a call that can lead to the routine in question.

use super::{Assembly, Instruction, Line, Opcode, Operand};
use nanopass::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

impl Assembly {
    /// The source of the instruction at `pc`. The library's code has none, so there it is that of
    /// the innermost call that has. The top of `stack` is its last word.
    pub fn locate(&self, pc: i32, stack: &[i32]) -> Span {
        let code = Code::of(&self.lines);
        let Some(mut place) = code.at(pc) else { return Span::NONE };
        let (mut stack, mut known) = (stack, FxHashMap::default());
        while place.instruction.span.is_none() && place.routine != FIRST_ROUTINE {
            let ways = known.entry(place.routine).or_insert_with(|| code.ways_into(place.routine));
            let innermost = |suits: &dyn Fn(&Instruction) -> bool| {
                let calls = stack.iter().map(|&word| code.call_before(word)).enumerate();
                calls
                    .rev()
                    .find_map(|(at, call)| Some((at, call.filter(|it| suits(it.instruction))?)))
            };
            // Any call may have been followed by a tail call of an address, so that is a last resort.
            let guess = || innermost(&|call| ways.by_address && !call.span.is_none());
            match innermost(&|call| code.takes(call, ways)).or_else(guess) {
                Some((position, call)) => (stack, place) = (&stack[..position], call),
                None => break,
            }
        }
        place.instruction.span
    }
}

/// The position of a routine in the listing.
type Routine = usize;

/// Where the machine starts, with nothing on the stack.
const FIRST_ROUTINE: Routine = 0;

#[derive(Clone, Copy)]
struct Place<'a> {
    instruction: &'a Instruction,
    routine: Routine,
    /// The address after the instruction.
    end: usize,
}

#[derive(Default)]
struct Code<'a> {
    /// For each address, the instruction that the word is part of.
    places: Vec<Place<'a>>,
    labels: FxHashMap<Symbol, Routine>,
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
        for (routine, lines) in lines.split(|line| matches!(line, Line::Blank)).enumerate() {
            for line in lines {
                match line {
                    Line::Label(label) => _ = code.labels.insert(*label, routine),
                    Line::Instruction(instruction) => {
                        let end = code.places.len() + line.size();
                        code.places.resize(end, Place { instruction, routine, end });
                    }
                    Line::Blank => {}
                }
            }
        }
        for (address, place) in code.places.iter().enumerate() {
            let Place { instruction, routine, end } = *place;
            if end != address + 1 {
                continue;
            }
            let falls_through =
                !matches!(instruction.opcode, Opcode::Bra | Opcode::Ret | Opcode::Halt);
            let next = code.places.get(end).filter(|_| falls_through).map(|next| next.routine);
            let jump = match (instruction.opcode, code.target(instruction)) {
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

    fn at(&self, address: i32) -> Option<&Place<'a>> {
        self.places.get(usize::try_from(address).ok()?)
    }

    fn target(&self, instruction: &Instruction) -> Option<Routine> {
        let Operand::Label(label) = instruction.operands[0] else { return None };
        self.labels.get(&label).copied()
    }

    /// The call that would have pushed `word`.
    fn call_before(&self, word: i32) -> Option<&Place<'a>> {
        let place = self.at(word.checked_sub(1)?)?;
        let is_call = matches!(place.instruction.opcode, Opcode::Bsr | Opcode::Jsr);
        (is_call && place.end == word as usize).then_some(place)
    }

    fn takes(&self, call: &Instruction, ways: &WaysIn) -> bool {
        self.target(call).map_or(ways.by_address, |target| ways.routines.contains(&target))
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
