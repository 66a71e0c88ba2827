use super::node::{Folding, Node};
use egg::{EGraph, Language};
use nanopass::pass;
use splc_irs::ssa::{Flow, Function, Instruction, Operand, Program, Substitution};

/// Replaces arithmetic on constants by its result, which an analysis of an `egg` e-graph computes.
///
/// A division by zero stays. Constants that arrive by a jump are left to `propagate-constants`.
#[pass]
pub(crate) fn fold_constants(program: &mut Program) {
    // No rule makes this graph grow, so it needs no limit, and all functions can share it.
    let mut graph = EGraph::default();
    for function in program.functions.values_mut() {
        if function.instructions().any(|(_, instruction)| has_only_words(instruction)) {
            fold(function, &mut graph);
        }
    }
}

fn fold(function: &mut Function, graph: &mut EGraph<Node, Folding>) {
    let mut substitution = Substitution::default();
    // In this order, an instruction comes after those whose results it uses.
    for &block in Flow::of(function).order() {
        for position in 0..function.blocks[block].instructions.len() {
            let value = function.blocks[block].instructions[position];
            substitution.update(function, value);
            if let Some(word) = constant(function.instruction(value), graph) {
                substitution.replace(value, Operand::Word(word));
            }
        }
    }
    substitution.apply(function);
}

fn constant(instruction: &Instruction, graph: &mut EGraph<Node, Folding>) -> Option<i32> {
    let mut node = Node::of(instruction).filter(|_| has_only_words(instruction))?;
    for (child, &operand) in node.children_mut().iter_mut().zip(&instruction.operands) {
        let Operand::Word(word) = operand else { return None };
        *child = graph.add(Node::Word(word));
    }
    let class = graph.add(node);
    graph[class].data
}

fn has_only_words(instruction: &Instruction) -> bool {
    Node::of(instruction).is_some()
        && instruction.operands.iter().all(|operand| matches!(operand, Operand::Word(_)))
}
