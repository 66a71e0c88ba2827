//! Disjoint sets of small numbers, in the union-find table of the crate `ena`.

use ena::unify::{InPlaceUnificationTable, UnifyKey};

/// Each set is known by one member, its leader, which `find` gives. After `union(a, b)`, the leader
/// is still that of `b`.
pub(crate) type UnionFind = InPlaceUnificationTable<Member>;

/// The numbers below `count`, each in a set of its own.
pub(crate) fn singletons(count: usize) -> UnionFind {
    let mut sets = UnionFind::new();
    (0..count).for_each(|_| _ = sets.new_key(()));
    sets
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Member(pub usize);

impl From<usize> for Member {
    fn from(number: usize) -> Member {
        Member(number)
    }
}

impl UnifyKey for Member {
    type Value = ();

    fn index(&self) -> u32 {
        self.0 as u32
    }

    fn from_index(index: u32) -> Member {
        Member(index as usize)
    }

    fn tag() -> &'static str {
        "Member"
    }

    fn order_roots(joining: Member, (): &(), leader: Member, (): &()) -> Option<(Member, Member)> {
        Some((leader, joining))
    }
}
