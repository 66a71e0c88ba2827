//! Arithmetic as a language for `egg`.

use egg::{Analysis, CostFunction, DidMerge, EGraph, FromOp, FromOpError, Id, Language};
use splc_irs::ssa::{Instruction, Operand};
use splc_irs::{Binary, Operation, Unary};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Node {
    Word(i32),
    /// An operand that the tree does not look into, numbered in order of first appearance.
    Leaf(usize),
    Unary(Unary, Id),
    Binary(Binary, [Id; 2]),
}

/// The word that `instruction` computes, if it is arithmetic and `word` knows each operand.
///
/// This is the evaluator with which `egg` folds, for the passes that learn constants in other ways.
pub(crate) fn evaluate(
    instruction: &Instruction,
    word: impl Fn(Operand) -> Option<i32>,
) -> Option<i32> {
    Node::of(instruction)?.evaluate(|position| word(instruction.operands[usize::from(position)]))
}

impl Node {
    /// The node for an arithmetic `instruction`. Its children are the positions of the operands.
    pub(super) fn of(instruction: &Instruction) -> Option<Node> {
        match instruction.operation {
            Operation::Unary(operator) => Some(Node::Unary(operator, 0.into())),
            Operation::Binary(operator) => Some(Node::Binary(operator, [0.into(), 1.into()])),
            _ => None,
        }
    }

    /// A set that holds its operator, if it has one.
    pub(super) fn operator(&self) -> Operators {
        Operators(match *self {
            Node::Word(_) | Node::Leaf(_) => 0,
            Node::Binary(operator, _) => 1 << operator as u32,
            Node::Unary(operator, _) => 1 << (u32::BITS - 1 - operator as u32),
        })
    }

    /// Steps on the stack machine, in tenths, with ties going to what is faster in native code.
    pub(super) fn cost(&self) -> usize {
        match self {
            Node::Word(_) => 9,
            Node::Binary(Binary::Multiply | Binary::Divide | Binary::Remainder, _) => 11,
            _ => 10,
        }
    }

    /// Its value, given those of its children. A leaf has none.
    pub(super) fn evaluate(&self, mut child: impl FnMut(Id) -> Option<i32>) -> Option<i32> {
        match *self {
            Node::Word(word) => Some(word),
            Node::Leaf(_) => None,
            Node::Unary(operator, operand) => Some(operator.apply(child(operand)?)),
            Node::Binary(operator, [left, right]) => operator.apply(child(left)?, child(right)?),
        }
    }
}

impl Language for Node {
    type Discriminant = Node;

    fn discriminant(&self) -> Node {
        self.clone().map_children(|_| Id::from(0))
    }

    fn matches(&self, other: &Node) -> bool {
        self.discriminant() == other.discriminant()
    }

    fn children(&self) -> &[Id] {
        match self {
            Node::Word(_) | Node::Leaf(_) => &[],
            Node::Unary(_, operand) => std::slice::from_ref(operand),
            Node::Binary(_, operands) => operands,
        }
    }

    fn children_mut(&mut self) -> &mut [Id] {
        match self {
            Node::Word(_) | Node::Leaf(_) => &mut [],
            Node::Unary(_, operand) => std::slice::from_mut(operand),
            Node::Binary(_, operands) => operands,
        }
    }
}

impl FromOp for Node {
    type Error = FromOpError;

    fn from_op(word: &str, children: Vec<Id>) -> Result<Node, FromOpError> {
        let node = match children[..] {
            [] => word.parse().ok().map(Node::Word),
            [operand] => Unary::from_keyword(word).map(|operator| Node::Unary(operator, operand)),
            [left, right] => {
                Binary::from_keyword(word).map(|operator| Node::Binary(operator, [left, right]))
            }
            _ => None,
        };
        node.ok_or_else(|| FromOpError::new(word, children))
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Node::Word(word) => word.fmt(f),
            Node::Leaf(number) => write!(f, "x{number}"),
            Node::Unary(operator, _) => operator.fmt(f),
            Node::Binary(operator, _) => operator.fmt(f),
        }
    }
}

/// A set of operators, with a bit for each.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Operators(u32);

impl Operators {
    pub(super) fn includes(self, others: Operators) -> bool {
        others.0 & !self.0 == 0
    }
}

impl FromIterator<Operators> for Operators {
    /// The union.
    fn from_iter<Sets: IntoIterator<Item = Operators>>(sets: Sets) -> Operators {
        Operators(sets.into_iter().fold(0, |union, set| union | set.0))
    }
}

/// Knows which classes are constants, and adds the constant to each.
#[derive(Default)]
pub(super) struct Folding;

impl Analysis<Node> for Folding {
    type Data = Option<i32>;

    fn make(graph: &mut EGraph<Node, Folding>, node: &Node, _: Id) -> Option<i32> {
        node.evaluate(|child| graph[child].data)
    }

    fn merge(&mut self, into: &mut Option<i32>, from: Option<i32>) -> DidMerge {
        egg::merge_option(into, from, |_, _| DidMerge(false, false))
    }

    fn modify(graph: &mut EGraph<Node, Folding>, class: Id) {
        if let Some(word) = graph[class].data {
            let constant = graph.add(Node::Word(word));
            graph.union(class, constant);
            // Nothing beats a constant, and the other members would only breed more.
            graph[class].nodes.retain(|node| matches!(node, Node::Word(_)));
        }
    }
}

/// The [cost](Node::cost) of a whole tree.
pub(super) struct Steps;

impl CostFunction<Node> for Steps {
    type Cost = usize;

    fn cost<C: FnMut(Id) -> usize>(&mut self, node: &Node, mut child: C) -> usize {
        node.fold(node.cost(), |sum, id| sum.saturating_add(child(id)))
    }
}
