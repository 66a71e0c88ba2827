//! A graph along whose edges kinds flow.

use splc_irs::dynamic::Kinds;

/// A set of kinds that is yet to be found.
#[derive(Clone, Copy)]
pub(super) struct Node(usize);

/// What an edge lets through.
#[derive(Clone, Copy)]
pub(super) enum Transfer {
    /// These kinds.
    Only(Kinds),
    /// What arithmetic can give: an integer from an integer, and any number from a double.
    Arithmetic,
}

#[derive(Default)]
pub(super) struct Graph {
    kinds: Vec<Kinds>,
    edges: Vec<Vec<(Node, Transfer)>>,
}

impl Graph {
    /// A node that has at least these kinds.
    pub(super) fn node(&mut self, kinds: Kinds) -> Node {
        self.kinds.push(kinds);
        self.edges.push(Vec::new());
        Node(self.kinds.len() - 1)
    }

    pub(super) fn edge(&mut self, from: Node, to: Node, transfer: Transfer) {
        self.edges[from.0].push((to, transfer));
    }

    pub(super) fn flow(&mut self, from: Node, to: Node) {
        self.edge(from, to, Transfer::Only(Kinds::ANY));
    }

    /// Finds the least solution. A node can grow only once for each kind, so this takes linear time.
    pub(super) fn solve(mut self) -> impl Fn(Node) -> Kinds {
        let mut pending: Vec<usize> = (0..self.kinds.len()).rev().collect();
        while let Some(from) = pending.pop() {
            let kinds = self.kinds[from];
            for &(Node(to), transfer) in &self.edges[from] {
                let arriving = match transfer {
                    Transfer::Only(allowed) => kinds.and(allowed),
                    Transfer::Arithmetic if kinds.meets(Kinds::DOUBLE) => Kinds::NUMBER,
                    Transfer::Arithmetic => kinds.and(Kinds::INTEGER),
                };
                if !arriving.within(self.kinds[to]) {
                    self.kinds[to] = self.kinds[to].or(arriving);
                    pending.push(to);
                }
            }
        }
        move |node| self.kinds[node.0]
    }
}
