//! Equality, hashing and size. They ignore spans, and take a terminal to be its term.

use super::{Part, Tree, View, term_of};
use crate::stack::one_level;
use std::hash::{Hash, Hasher};

/// `PartialEq` for two nodes of one type.
pub fn equal(one: &dyn Tree, other: &dyn Tree) -> bool {
    let mut positions = 0..one.form().fields.len();
    one.form_index() == other.form_index()
        && one_level(|| positions.all(|index| equal_parts(one.field(index), other.field(index))))
}

fn equal_parts(one: &dyn Part, other: &dyn Part) -> bool {
    match (one.look(), other.look()) {
        (View::Terminal, View::Terminal) => one.term() == other.term(),
        (View::Node(one), View::Node(other)) => equal(one, other),
        (View::List(one), View::List(other)) | (View::Tuple(one), View::Tuple(other)) => {
            one.count() == other.count()
                && one.iter().zip(other.iter()).all(|(one, other)| equal_parts(one, other))
        }
        _ => false,
    }
}

/// Whether two nodes, of any languages, have the same term. It stops at the first difference.
pub(crate) fn print_alike(one: &dyn Tree, other: &dyn Tree) -> bool {
    let (ours, theirs) = (one.form(), other.form());
    let mut positions = 0..ours.fields.len();
    if (ours.name, ours.bare, ours.fields.len()) == (theirs.name, theirs.bare, theirs.fields.len())
    {
        one_level(|| positions.all(|index| parts_alike(one.field(index), other.field(index))))
    } else {
        let may_differ_only_in_rust = ours.bare || theirs.bare || ours.name == theirs.name;
        may_differ_only_in_rust && term_of(one) == term_of(other)
    }
}

fn parts_alike(one: &dyn Part, other: &dyn Part) -> bool {
    match (one.look(), other.look()) {
        (View::Node(one), View::Node(other)) => print_alike(one, other),
        (View::List(one), View::List(other)) | (View::Tuple(one), View::Tuple(other)) => {
            one.count() == other.count()
                && one.iter().zip(other.iter()).all(|(one, other)| parts_alike(one, other))
        }
        _ => one.term() == other.term(),
    }
}

/// `Hash` for a node.
pub fn hash(node: &dyn Tree, state: &mut dyn Hasher) {
    state.write_usize(node.form_index());
    one_level(|| (0..node.form().fields.len()).for_each(|at| hash_part(node.field(at), state)));
}

fn hash_part(part: &dyn Part, mut state: &mut dyn Hasher) {
    match part.look() {
        View::Terminal => part.term().hash(&mut state),
        View::Node(node) => hash(node, state),
        View::List(items) | View::Tuple(items) => {
            state.write_usize(items.count());
            items.iter().for_each(|item| hash_part(item, state));
        }
    }
}

/// The [size](crate::Term::size) that the node's term would have.
pub fn size(node: &dyn Tree) -> usize {
    let form = node.form();
    let fields = form.fields.iter().enumerate();
    let sizes =
        fields.map(|(at, field)| part_size(node.field(at)) - usize::from(field.is_spliced()));
    usize::from(!form.is_transparent()) + one_level(|| sizes.sum::<usize>())
}

fn part_size(part: &dyn Part) -> usize {
    match part.look() {
        View::Terminal => part.term().size(),
        View::Node(node) => size(node),
        View::List(items) | View::Tuple(items) => 1 + items.iter().map(part_size).sum::<usize>(),
    }
}
