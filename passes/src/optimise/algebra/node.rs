//! Arithmetic as a language for `egg`.

use egg::{Analysis, CostFunction, DidMerge, EGraph, FromOp, FromOpError, Id, Language};
use splc_irs::{Binary, Unary};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    Word(i32),
    /// An operand that the tree does not look into, numbered in order of first appearance.
    Leaf(usize),
    Unary(Unary, Id),
    Binary(Binary, [Id; 2]),
}

impl Node {
    /// Its value, given those of its children. A leaf has none.
    pub fn evaluate(&self, mut child: impl FnMut(Id) -> Option<i32>) -> Option<i32> {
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

/// Knows which classes are constants, and adds the constant to each.
#[derive(Default)]
pub struct Folding;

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

/// Steps on the stack machine, with ties going to what is faster in native code.
pub struct Steps;

impl CostFunction<Node> for Steps {
    type Cost = usize;

    fn cost<C: FnMut(Id) -> usize>(&mut self, node: &Node, mut child: C) -> usize {
        let own = match node {
            Node::Word(_) => 9,
            Node::Binary(Binary::Multiply | Binary::Divide | Binary::Remainder, _) => 11,
            _ => 10,
        };
        node.fold(own, |sum, id| sum.saturating_add(child(id)))
    }
}
