//! A quick guess at whether a search can improve a tree, worked out from the rules themselves.
//!
//! | A rule such as                                   | is said to |
//! |--------------------------------------------------|------------|
//! | `(add ?a 0) => ?a`                               | shrink     |
//! | `(add ?a ?b) => (add ?b ?a)`                     | commute    |
//! | `(add (add ?a ?b) ?c) => (add ?a (add ?b ?c))`   | regroup    |
//!
//! Only folding and shrinking gain anything. So a tree is worth a search if one of them applies as
//! it stands, with operands either way round, or if regrouping could bring together two constants or
//! two uses of one operand. A wrong guess costs time or a missed gain, never a wrong program.

use super::equation::{Equation, Side};
use super::node::{Node, Operators};
use egg::{Id, Language, RecExpr};

#[derive(Default)]
pub(super) struct Filter<'a> {
    /// The left sides that shrink, and whether each needs the same operand twice.
    shrinking: Vec<(&'a Side, bool)>,
    commuting: Operators,
    /// The pairs of an operator and one directly inside it that can be regrouped.
    regrouping: Vec<[Operators; 2]>,
}

impl<'a> Filter<'a> {
    pub(super) fn of(equations: &'a [Equation]) -> Filter<'a> {
        let cost = |side: &Side| side.nodes().map(Node::cost).sum::<usize>();
        let mut filter = Filter::default();
        for equation @ Equation { left, right, .. } in equations {
            let root = left.node(left.pattern.root());
            let inner = root.children().iter().map(|&id| left.node(id));
            let mut inner = inner.filter(|node| !node.is_leaf()).peekable();
            if cost(right) < cost(left) {
                let repeats = left.variables().count() > equation.variables().len();
                filter.shrinking.push((left, repeats));
            } else if inner.peek().is_none() {
                filter.commuting = Operators::from_iter([filter.commuting, root.operator()]);
            } else {
                filter.regrouping.extend(inner.map(|node| [root.operator(), node.operator()]));
            }
        }
        filter
    }

    pub(super) fn passes(&self, tree: &RecExpr<Node>) -> bool {
        let operators: Operators = tree.iter().map(Node::operator).collect();
        let repeats =
            tree.items().any(|(id, it)| it.is_leaf() && tree.as_ref()[..id.into()].contains(it));
        let is_word = |id: Id| matches!(tree[id], Node::Word(_));
        let gains_by_regrouping = |node: &Node| {
            node.any(|child| self.regroups(node, &tree[child]))
                && (repeats || self.foldable_parts(tree, node) > 1)
        };
        let shrinks = |&(left, needs_repeat): &(&Side, bool)| {
            operators.includes(left.operators)
                && (repeats || !needs_repeat)
                && tree.ids().any(|id| self.matches(left, left.pattern.root(), tree, id))
        };
        tree.iter().any(|node| !node.is_leaf() && (node.all(is_word) || gains_by_regrouping(node)))
            || self.shrinking.iter().any(shrinks)
    }

    fn regroups(&self, outer: &Node, inner: &Node) -> bool {
        !inner.is_leaf() && self.regrouping.contains(&[outer.operator(), inner.operator()])
    }

    /// How many constants and signs regrouping can reach from `node`.
    fn foldable_parts(&self, tree: &RecExpr<Node>, node: &Node) -> usize {
        let own = usize::from(matches!(node, Node::Word(_) | Node::Unary(..)));
        let children = node.children().iter().map(|&child| &tree[child]);
        let reached = children.filter(|child| child.is_leaf() || self.regroups(node, child));
        own + reached.map(|child| self.foldable_parts(tree, child)).sum::<usize>()
    }

    /// Whether the `part` of `side` has the shape of `tree` at `id`. A variable matches anything.
    fn matches(&self, side: &Side, part: Id, tree: &RecExpr<Node>, id: Id) -> bool {
        let matches = |part, id| self.matches(side, part, tree, id);
        match (side.node(part), &tree[id]) {
            (Node::Leaf(_), _) => true,
            (wanted, found) if !wanted.matches(found) => false,
            (&Node::Unary(_, part), &Node::Unary(_, operand)) => matches(part, operand),
            (&Node::Binary(_, [first, second]), found @ &Node::Binary(_, [left, right])) => {
                let commutes = self.commuting.includes(found.operator());
                (matches(first, left) && matches(second, right))
                    || (commutes && matches(first, right) && matches(second, left))
            }
            _ => true,
        }
    }
}
