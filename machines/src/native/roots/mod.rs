//! Which values the garbage collector must be able to find, and when.
//!
//! A *safepoint* is an allocation, or a call that may lead to one. A *root* is a value that may be a
//! reference and is still needed after a safepoint. Roots go on a shadow stack in the program's own
//! memory, where the collector reads them, and may change them.

mod calls;
mod frame;
mod references;

pub(super) use calls::Calls;
pub(super) use frame::Frame;
pub(super) use references::References;

use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

/// Spreads a property from its sources along edges.
struct Spread<Node> {
    sources: Vec<Node>,
    edges: FxHashMap<Node, Vec<Node>>,
}

impl<Node: Copy + Eq + Hash> Spread<Node> {
    fn new() -> Self {
        Spread { sources: Vec::new(), edges: FxHashMap::default() }
    }

    fn add_edge(&mut self, from: Node, to: Node) {
        self.edges.entry(from).or_default().push(to);
    }

    /// Every node that has the property.
    fn finish(mut self) -> FxHashSet<Node> {
        let mut reached = FxHashSet::default();
        while let Some(node) = self.sources.pop() {
            reached.insert(node);
            self.sources.extend(self.edges.remove(&node).into_iter().flatten());
        }
        reached
    }
}
