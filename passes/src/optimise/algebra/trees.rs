//! Between the instructions of a block and the trees that `egg` works on.

use super::node::{Node, Operators};
use egg::{Id, Language, RecExpr};
use nanopass::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use slotmap::SecondaryMap;
use splc_irs::Effects;
use splc_irs::ssa::{BlockId, Function, Instruction, Operand, Value};

/// The most operators in one tree.
const MAX_OPERATORS: usize = 6;

/// The arithmetic of one block, divided into trees.
///
/// An instruction is part of its user's tree only if that is its one use, and in the same block.
/// Rewriting a tree then never repeats work, or moves it into a loop.
pub(super) struct Forest {
    inner: FxHashSet<Value>,
}

pub(super) struct Tree {
    pub shape: RecExpr<Node>,
    leaves: Vec<Operand>,
    span: Span,
}

impl Forest {
    pub(super) fn of(
        function: &Function,
        block: BlockId,
        counts: &SecondaryMap<Value, u32>,
        combined: Operators,
    ) -> Forest {
        let mut inner = FxHashSet::default();
        // The trees so far that a user could adopt, with their sizes.
        let mut adoptable: FxHashMap<Value, usize> = FxHashMap::default();
        for (value, instruction) in function.instructions_in(block) {
            // Trees are kept small by ending at an operator that no rule combines with another.
            if !arithmetic(instruction).is_some_and(|node| combined.includes(node.operator())) {
                continue;
            }
            let mut size = 1;
            for operand in instruction.operands.iter().filter_map(|operand| operand.value()) {
                if let Some(subtree) =
                    adoptable.remove(&operand).filter(|it| size + it <= MAX_OPERATORS)
                {
                    size += subtree;
                    inner.insert(operand);
                }
            }
            if counts.get(value) == Some(&1) {
                adoptable.insert(value, size);
            }
        }
        Forest { inner }
    }

    /// The tree whose root is `value`, if it is one.
    pub(super) fn tree_at(&self, function: &Function, value: Value) -> Option<Tree> {
        let root = function.instruction(value);
        (arithmetic(root).is_some() && !self.inner.contains(&value)).then(|| {
            let mut tree = Tree { shape: RecExpr::default(), leaves: Vec::new(), span: root.span };
            self.add_instruction(function, root, &mut tree);
            tree
        })
    }

    fn add_instruction(
        &self,
        function: &Function,
        instruction: &Instruction,
        tree: &mut Tree,
    ) -> Id {
        let node = Node::of(instruction).expect("trees hold only arithmetic").map_children(|at| {
            self.add_operand(function, instruction.operands[usize::from(at)], tree)
        });
        tree.shape.add(node)
    }

    fn add_operand(&self, function: &Function, operand: Operand, tree: &mut Tree) -> Id {
        match operand {
            Operand::Word(word) => tree.shape.add(Node::Word(word)),
            Operand::Value(value) if self.inner.contains(&value) => {
                self.add_instruction(function, function.instruction(value), tree)
            }
            _ => {
                if !tree.leaves.contains(&operand) {
                    tree.leaves.push(operand);
                }
                tree.shape
                    .add(Node::Leaf(tree.leaves.iter().take_while(|&&it| it != operand).count()))
            }
        }
    }
}

impl Tree {
    /// Appends instructions that compute `shape` from this tree's leaves, and gives the result.
    pub(super) fn emit(
        &self,
        shape: &RecExpr<Node>,
        function: &mut Function,
        block: BlockId,
    ) -> Operand {
        let mut results: Vec<Operand> = Vec::new();
        for node in shape {
            let result = |id: Id| results[usize::from(id)];
            results.push(match *node {
                Node::Word(word) => Operand::Word(word),
                Node::Leaf(number) => self.leaves[number],
                Node::Unary(operator, operand) => {
                    function.append(block, operator, &[result(operand)], self.span).into()
                }
                Node::Binary(operator, operands) => {
                    function.append(block, operator, &operands.map(result), self.span).into()
                }
            });
        }
        results[usize::from(shape.root())]
    }
}

/// The node for `instruction`, if it is arithmetic that cannot fault.
fn arithmetic(instruction: &Instruction) -> Option<Node> {
    Node::of(instruction).filter(|_| instruction.effects() == Effects::PURE)
}
