use rustc_hash::FxHashSet;
use std::hash::Hash;

/// All that can be reached from `roots`, those included.
///
/// `follow` is called once for each thing that is reached, and adds what that leads to.
///
/// ```
/// let edges = [vec![1], vec![0], vec![0]];
/// let reached = splc_passes::shared::reachable([1], |node, next| next.extend(&edges[node]));
/// assert!(reached.contains(&0) && !reached.contains(&2));
/// ```
pub fn reachable<T: Copy + Eq + Hash>(
    roots: impl IntoIterator<Item = T>,
    mut follow: impl FnMut(T, &mut Vec<T>),
) -> FxHashSet<T> {
    let (mut reached, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
    while let Some(next) = pending.pop() {
        if reached.insert(next) {
            follow(next, &mut pending);
        }
    }
    reached
}
