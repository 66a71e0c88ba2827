//! How much stack and heap a program can ever need, where its shape sets a bound.

use super::places::heights;
use crate::shared::components;
use nanopass::Symbol;
use rustc_hash::FxHashMap;
use splc_irs::stack::slots::{Block, ExitForm, Expr, Function, Program};
use splc_irs::{ENTRY, Operation};

/// `None` means that there is no bound.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bounds {
    /// The words of all frames at once. Only recursion that is no tail call makes it unbounded.
    pub stack: Option<u32>,
    /// The cells that a whole run allocates. Loops and recursion that allocate make it unbounded.
    pub cells: Option<u32>,
}

/// What one function does itself.
#[derive(Default)]
struct Node {
    frame: u32,
    cells: Option<u32>,
    calls: Vec<Call>,
}

struct Call {
    callee: usize,
    is_tail: bool,
    is_in_loop: bool,
}

impl Bounds {
    pub(crate) fn of(program: &Program) -> Bounds {
        let positions = program.functions.iter().map(|function| function.name).zip(0..).collect();
        let nodes = call_graph(program, &positions);
        let edges = nodes.iter().map(|node| node.calls.iter().map(|call| call.callee).collect());
        let mut bounds: Vec<Option<Bounds>> = vec![None; nodes.len()];
        for group in components(edges.collect()) {
            let of_group = of_group(group.iter().map(|&member| &nodes[member]), &bounds);
            group.into_iter().for_each(|member| bounds[member] = Some(of_group));
        }
        bounds[positions[&ENTRY.into()]].unwrap_or_default()
    }
}

/// For functions that call each other. `known` has all others that they call.
fn of_group<'a>(members: impl Iterator<Item = &'a Node>, known: &[Option<Bounds>]) -> Bounds {
    let sum = |one: Option<u32>, other: Option<u32>| one?.checked_add(other?);
    let repeated = |cells: Option<u32>| cells.filter(|&cells| cells == 0);
    let (mut stack, mut cells, mut is_recursive) = (Some(0), Some(0), false);
    for node in members {
        let mut deepest = Some(0);
        for call in &node.calls {
            let within = Bounds { stack: call.is_tail.then_some(0), cells: Some(0) };
            let callee = known[call.callee].unwrap_or(within);
            is_recursive |= known[call.callee].is_none();
            deepest = deepest.zip(callee.stack).map(|(one, other)| other.max(one));
            cells = sum(cells, if call.is_in_loop { repeated(callee.cells) } else { callee.cells });
        }
        stack = stack.zip(sum(Some(node.frame), deepest)).map(|(one, other)| other.max(one));
        cells = sum(cells, node.cells);
    }
    Bounds { stack, cells: if is_recursive { repeated(cells) } else { cells } }
}

/// A node for each function, and a last one that stands for any call of an address.
fn call_graph(program: &Program, positions: &FxHashMap<Symbol, usize>) -> Vec<Node> {
    let mut other_mentions = vec![0; positions.len() + 1];
    let mut nodes = Vec::new();
    for function in &program.functions {
        let mut node = Node { cells: Some(0), ..Node::default() };
        for (block, is_in_loop) in function.blocks.iter().zip(blocks_in_loops(function)) {
            node.frame = node.frame.max(highest(block));
            let mut add_call = |operands: &[Expr], is_tail| {
                let name = operands.last().and_then(Expr::as_address);
                let callee = name.map_or(positions.len(), |name| positions[&name]);
                node.calls.push(Call { callee, is_tail, is_in_loop });
            };
            if let ExitForm::TailCall { operands } = &*block.exit.form {
                add_call(operands, true);
            }
            for tree in block.values() {
                tree.for_each(&mut |each| match (each.operation(), each.as_address()) {
                    (Some(Operation::Call), _) => add_call(each.operands(), false),
                    (Some(Operation::Allocate), _) => {
                        node.cells = node.cells.filter(|_| !is_in_loop).map(|cells| cells + 1);
                    }
                    (_, Some(name)) => other_mentions[positions[&name]] += 1,
                    _ => {}
                });
            }
        }
        node.calls.iter().for_each(|call| other_mentions[call.callee] -= 1);
        nodes.push(node);
    }
    let escaping = (0..positions.len()).filter(|&position| other_mentions[position] > 0);
    let calls = escaping.map(|callee| Call { callee, is_tail: true, is_in_loop: false }).collect();
    nodes.push(Node { frame: 0, cells: Some(0), calls });
    nodes
}

/// For each block, whether it can be reached from itself.
pub(crate) fn blocks_in_loops(function: &Function) -> Vec<bool> {
    let targets = |block: &Block| block.exit.targets().iter().map(|label| label.index()).collect();
    let edges: Vec<Vec<usize>> = function.blocks.iter().map(targets).collect();
    let mut is_in_loop: Vec<bool> =
        edges.iter().zip(0..).map(|(to, at)| to.contains(&at)).collect();
    let cycles = components(edges).into_iter().filter(|component| component.len() > 1);
    cycles.flatten().for_each(|block| is_in_loop[block] = true);
    is_in_loop
}

/// The most words that the frame has during `block`, with the operands.
fn highest(block: &Block) -> u32 {
    fn pushed(trees: &[Expr]) -> u32 {
        trees
            .iter()
            .zip(0..)
            .map(|(tree, below)| below + pushed(tree.operands()).max(1))
            .max()
            .unwrap_or(0)
    }
    let trees = block.statements.iter().map(|each| each.values()).chain([block.exit.values()]);
    heights(block).zip(trees).map(|(height, trees)| height + pushed(trees) + 1).max().unwrap_or(0)
}
