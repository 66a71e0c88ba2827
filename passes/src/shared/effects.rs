//! Effect analysis: which reads a write can affect.
//!
//! Memory is divided into a few *places*: first fields, second fields, other fields, raw memory,
//! and four sets of globals. Accesses to different places never touch the same word.

use super::CallGraph;
use nanopass::Symbol;
use rustc_hash::FxHashMap;
use splc_irs::ssa::{Instruction, Operand, Program};
use splc_irs::{Effects, Operation};
use std::ops::BitOr;

/// A set of places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Places(u8);

impl Places {
    /// How many places there are.
    pub const COUNT: usize = 8;
    /// All of memory.
    pub const ALL: Places = Places(u8::MAX);
    const RAW: usize = 3;
    const FIELDS_AND_RAW: Places = Places(0b1111);

    /// The place that a read or a write names.
    pub fn index_of(operation: Operation) -> Option<usize> {
        match operation {
            Operation::Load(index) | Operation::Store(index) => Some(index.min(2) as usize),
            Operation::Peek | Operation::Poke => Some(Places::RAW),
            // A hasher would give other code on a host with another size of word.
            Operation::ReadGlobal(name) | Operation::WriteGlobal(name) => {
                Some(4 + name.as_str().bytes().map(usize::from).sum::<usize>() % 4)
            }
            _ => None,
        }
    }

    /// Whether it has no place at all.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether it has the place with this [index](Places::index_of).
    pub fn contains(self, index: usize) -> bool {
        self.0 & (1 << index) != 0
    }

    fn written_by(operation: Operation) -> Places {
        match (operation, Places::index_of(operation)) {
            _ if !operation.effects().intersects(Effects::WRITES) => Places::default(),
            // A raw pointer can point at any field.
            (Operation::Poke, _) => Places::FIELDS_AND_RAW,
            // No field is an element, and the host writes only to blocks and doubles.
            (Operation::SetElement | Operation::Host(_), _) => Places(1 << Places::RAW),
            (Operation::Store(_), Some(index)) => Places(1 << index | 1 << Places::RAW),
            (_, Some(index)) => Places(1 << index),
            (_, None) => Places::ALL,
        }
    }
}

impl BitOr for Places {
    type Output = Places;

    fn bitor(self, other: Places) -> Places {
        Places(self.0 | other.0)
    }
}

/// The places that each function may write, itself or through those that it calls.
pub struct Writes(FxHashMap<Symbol, Places>);

impl Writes {
    /// Analyses `program`.
    pub fn of(program: &Program) -> Writes {
        let mut writes = Writes(FxHashMap::default());
        for group in CallGraph::of(program).groups() {
            // Calls within the group add nothing to what its members write themselves.
            writes.0.extend(group.iter().map(|&name| (name, Places::default())));
            let in_members =
                group.iter().map(|name| &program.functions[name]).flat_map(|function| {
                    let direct =
                        function.instructions().map(|(_, instruction)| writes.by(instruction));
                    direct.chain(function.calls().map(|call| writes.by_calling(call[0])))
                });
            let places = in_members.fold(Places::default(), Places::bitor);
            writes.0.extend(group.iter().map(|&name| (name, places)));
        }
        writes
    }

    /// The places that `instruction` may write.
    pub fn by(&self, instruction: &Instruction) -> Places {
        match instruction.operation {
            Operation::Call => self.by_calling(instruction.operands[0]),
            operation => Places::written_by(operation),
        }
    }

    /// The places that a call of `function` may write.
    pub fn by_calling(&self, function: Operand) -> Places {
        function.address().and_then(|name| self.0.get(&name).copied()).unwrap_or(Places::ALL)
    }
}
