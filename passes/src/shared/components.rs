//! The strongly connected components of a graph, by Tarjan's algorithm, without recursion.

/// The components of the graph in which node `n` has an edge to each of `edges[n]`.
///
/// A component comes after those that it reaches. Within that, lower nodes come first.
pub fn components(mut edges: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    /// The height of a node whose component is complete.
    const DONE: usize = usize::MAX;

    // The lowest successor is to be followed first, and they are taken from the end.
    edges.iter_mut().for_each(|successors| successors.sort_unstable_by(|a, b| b.cmp(a)));
    let mut components = Vec::new();
    // The nodes that have been reached, and are in no component yet.
    let mut open = Vec::new();
    // For each node reached, the lowest position in `open` that it is known to reach.
    let mut lowest: Vec<Option<usize>> = vec![None; edges.len()];
    for root in 0..edges.len() {
        let mut path = Vec::new();
        let mut next = lowest[root].is_none().then_some(root);
        loop {
            if let Some(node) = next.take() {
                lowest[node] = Some(open.len());
                path.push((node, open.len()));
                open.push(node);
            }
            let Some(&(node, position)) = path.last() else { break };
            match edges[node].last() {
                Some(&successor) if lowest[successor].is_none() => next = Some(successor),
                Some(&successor) => {
                    lowest[node] = lowest[node].min(lowest[successor]);
                    edges[node].pop();
                }
                None if lowest[node] == Some(position) => {
                    let mut component = open.split_off(position);
                    component.iter().for_each(|&member| lowest[member] = Some(DONE));
                    component.sort_unstable();
                    components.push(component);
                    path.pop();
                }
                None => _ = path.pop(),
            }
        }
    }
    components
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn a_component_follows_what_it_reaches() {
        let edges = vec![vec![4, 2], vec![], vec![3], vec![2, 1], vec![4], vec![0]];
        assert_eq!(components(edges), [vec![1], vec![2, 3], vec![4], vec![0], vec![5]]);
    }

    #[test]
    fn a_long_cycle_needs_no_stack() {
        let length = 500_000;
        let found = components((0..length).map(|node| vec![(node + 1) % length]).collect());
        assert_eq!(found.iter().map(Vec::len).collect::<Vec<_>>(), [length]);
    }
}
