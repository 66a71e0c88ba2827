//! Each place in memory has a *version*, which every write to it changes, and so does a join of
//! paths on which the versions differ. Two reads of one word at one version give the same result.

use crate::shared::{Places, Writes};
use nanopass::pass;
use rustc_hash::FxHashMap;
use slotmap::SecondaryMap;
use splc_irs::Operation;
use splc_irs::ssa::{
    BlockId, Dominators, Flow, Function, Loops, Operand, Program, Substitution, TreeStep, Value,
};
use std::ops::BitOr;

/// Replaces a read of memory by what was last written to that word, or read from it.
#[pass]
pub(super) fn forward_loads(program: &mut Program) {
    let writes = Writes::of(program);
    for function in program.functions.values_mut() {
        if function.instructions().any(|(_, instruction)| is_read(instruction.operation)) {
            forward(function, &writes);
        }
    }
}

fn forward(function: &mut Function, writes: &Writes) {
    let flow = Flow::of(function);
    function.remove_unreachable(&flow);
    let dominators = Dominators::of(&flow);
    let written_in_loop = written_in_loops(function, &Loops::of(&flow, &dominators), writes);
    let mut forwarder = Forwarder {
        function,
        writes,
        flow: &flow,
        dominators: &dominators,
        written_in_loop,
        last_version: 0,
        versions_at_exit: SecondaryMap::new(),
        contents: FxHashMap::default(),
        substitution: Substitution::default(),
    };
    for &step in dominators.walk() {
        if let TreeStep::Enter(block) = step {
            forwarder.block(block);
        }
    }
    forwarder.substitution.apply(function);
}

type Versions = [u32; Places::COUNT];

/// A word of memory, named by the read that gets it: the operation and its operand, if any.
type Word = (Operation, Option<Operand>);

struct Forwarder<'a> {
    function: &'a mut Function,
    writes: &'a Writes,
    flow: &'a Flow,
    dominators: &'a Dominators,
    written_in_loop: SecondaryMap<BlockId, Places>,
    last_version: u32,
    versions_at_exit: SecondaryMap<BlockId, Versions>,
    /// What a word holds at a version. That is of use in the blocks that the given one dominates.
    contents: FxHashMap<(Word, u32), (Operand, BlockId)>,
    substitution: Substitution,
}

impl Forwarder<'_> {
    fn block(&mut self, block: BlockId) {
        let at_entry = self.versions_at_entry(block);
        let mut versions = at_entry;
        for position in 0..self.function.blocks[block].instructions.len() {
            let value = self.function.blocks[block].instructions[position];
            self.substitution.update(self.function, value);
            self.change(&mut versions, self.writes.by(self.function.instruction(value)));
            let instruction = self.function.instruction(value);
            let word = (instruction.operation, instruction.operands.first().copied());
            if is_read(word.0) {
                let untouched = version_of(word, &versions) == version_of(word, &at_entry);
                let known = self.content(word, &versions, block);
                if let Some(known) = known.or_else(|| untouched.then(|| self.merge(word, block))?) {
                    self.substitution.replace(value, known);
                }
            }
            for (word, content) in established(self.function, value) {
                let content = self.substitution.resolve(content);
                let key = (word, version_of(word, &versions));
                if self.content(word, &versions, block).is_none() {
                    self.contents.insert(key, (content, block));
                }
            }
        }
        self.versions_at_exit.insert(block, versions);
    }

    fn versions_at_entry(&mut self, block: BlockId) -> Versions {
        let mut versions: Option<Versions> = None;
        let mut changed = self.written_in_loop.get(block).copied().unwrap_or_default();
        for &source in self.flow.predecessors(block) {
            match (self.versions_at_exit.get(source), &mut versions) {
                (Some(&first), None) => versions = Some(first),
                (Some(other), Some(versions)) => {
                    self.last_version += 1;
                    let differing =
                        versions.iter_mut().zip(other).filter(|(mine, other)| mine != other);
                    differing.for_each(|(mine, _)| *mine = self.last_version);
                }
                (None, _) if self.dominators.dominates(block, source) => {}
                // This cycle has two entries, so it is not among the loops.
                (None, _) => changed = Places::ALL,
            }
        }
        let mut versions = versions.unwrap_or_default();
        self.change(&mut versions, changed);
        versions
    }

    fn change(&mut self, versions: &mut Versions, places: Places) {
        self.last_version += 1;
        let changed = versions.iter_mut().enumerate().filter(|&(index, _)| places.contains(index));
        changed.for_each(|(_, version)| *version = self.last_version);
    }

    fn content(&self, word: Word, versions: &Versions, block: BlockId) -> Option<Operand> {
        let &(content, home) = self.contents.get(&(word, version_of(word, versions)))?;
        self.dominators.dominates(home, block).then_some(content)
    }

    /// If every predecessor of a join knows what `word` holds, has them pass that to it.
    fn merge(&mut self, word: Word, join: BlockId) -> Option<Operand> {
        let sources = self.flow.predecessors(join);
        let known = sources
            .iter()
            .map(|&source| self.content(word, self.versions_at_exit.get(source)?, source));
        let contents: Vec<Operand> = known.collect::<Option<_>>().filter(|_| sources.len() > 1)?;
        let parameter = self.function.add_parameter(join);
        let count = self.function.blocks[join].parameters.len();
        for (&source, content) in sources.iter().zip(contents) {
            let edges = self.function.blocks[source].terminator.edges_mut().iter_mut();
            edges
                .filter(|edge| edge.target == join)
                .for_each(|edge| edge.arguments.resize(count, content));
        }
        Some(parameter.into())
    }
}

fn is_read(operation: Operation) -> bool {
    matches!(operation, Operation::Load(_) | Operation::Peek | Operation::ReadGlobal(_))
}

fn version_of((read, _): Word, versions: &Versions) -> u32 {
    Places::index_of(read).map_or(0, |place| versions[place])
}

/// The words whose content is known once the instruction `value` has run.
fn established(function: &Function, value: Value) -> Vec<(Word, Operand)> {
    let instruction = function.instruction(value);
    match (instruction.operation, &instruction.operands[..]) {
        (Operation::Allocate, fields) => {
            let words = (0..).map(|index| (Operation::Load(index), Some(value.into())));
            words.zip(fields.iter().copied()).collect()
        }
        (Operation::Store(index), &[content, record]) => {
            vec![((Operation::Load(index), Some(record)), content)]
        }
        (Operation::Poke, &[content, address]) => vec![((Operation::Peek, Some(address)), content)],
        (Operation::WriteGlobal(name), &[content]) => {
            vec![((Operation::ReadGlobal(name), None), content)]
        }
        (read, operands) if is_read(read) => {
            vec![((read, operands.first().copied()), value.into())]
        }
        _ => Vec::new(),
    }
}

/// For each loop's header, the places that the loop may write.
fn written_in_loops(
    function: &Function,
    loops: &Loops,
    writes: &Writes,
) -> SecondaryMap<BlockId, Places> {
    let mut written: SecondaryMap<BlockId, Places> =
        loops.inner_first().iter().map(|each| (each.header, Places::default())).collect();
    for each in loops.inner_first() {
        let instructions =
            each.own_blocks.iter().flat_map(|&block| function.instructions_in(block));
        let places =
            instructions.map(|(_, it)| writes.by(it)).fold(written[each.header], Places::bitor);
        written[each.header] = places;
        if let Some(outer) = loops.outer(each) {
            written[outer.header] = written[outer.header] | places;
        }
    }
    written
}
