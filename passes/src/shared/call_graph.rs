use super::components;
use nanopass::Symbol;
use rustc_hash::FxHashMap;
use splc_irs::ENTRY;
use splc_irs::ssa::{Operand, Program};

/// Which functions call which directly.
pub struct CallGraph {
    groups: Vec<Vec<Symbol>>,
    nodes: FxHashMap<Symbol, Node>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    direct_calls: usize,
    /// Direct calls included.
    mentions: usize,
    is_recursive: bool,
}

impl CallGraph {
    /// Finds the calls of `program`.
    pub fn of(program: &Program) -> CallGraph {
        let index_of = |name: Symbol| program.functions.get_index_of(&name);
        let mut nodes = vec![Node::default(); program.functions.len()];
        let mut edges = vec![Vec::new(); nodes.len()];
        for (caller, function) in program.functions.values().enumerate() {
            for callee in function.calls().filter_map(|call| index_of(call[0].address()?)) {
                nodes[callee].direct_calls += 1;
                nodes[callee].is_recursive |= callee == caller;
                edges[caller].push(callee);
            }
        }

        let in_code = program
            .functions
            .values()
            .flat_map(|each| each.operands())
            .filter_map(Operand::address);
        let fields = program.statics.records.iter().flat_map(|record| &record.fields);
        let in_records = fields.filter_map(|field| Operand::from(field).address());
        let from_outside = program.statics.exports.iter().copied().chain([ENTRY.into()]);
        for function in in_code.chain(in_records).chain(from_outside).filter_map(index_of) {
            nodes[function].mentions += 1;
        }

        let groups = components(edges);
        let names: Vec<Symbol> = program.functions.keys().copied().collect();
        for &member in groups.iter().filter(|group| group.len() > 1).flatten() {
            nodes[member].is_recursive = true;
        }
        CallGraph {
            groups: groups
                .iter()
                .map(|group| group.iter().map(|&member| names[member]).collect())
                .collect(),
            nodes: names.into_iter().zip(nodes).collect(),
        }
    }

    /// The groups of mutually recursive functions, each after those that it calls.
    pub fn groups(&self) -> &[Vec<Symbol>] {
        &self.groups
    }

    /// The functions, each after those that it calls, as far as recursion allows.
    pub fn callees_first(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        self.groups.iter().flatten().copied()
    }

    /// How many places call `function` by name.
    pub fn direct_calls(&self, function: Symbol) -> usize {
        self.nodes[&function].direct_calls
    }

    /// Whether direct calls can lead from `function` back to it.
    pub fn is_recursive(&self, function: Symbol) -> bool {
        self.nodes[&function].is_recursive
    }

    /// Whether the direct calls are all the calls, so that its parameters may be changed.
    pub fn knows_all_calls(&self, function: Symbol) -> bool {
        self.nodes[&function].mentions == self.nodes[&function].direct_calls
    }
}
