/// Disjoint sets of the numbers from zero up. Each set is known by one member, its leader.
pub(crate) struct UnionFind(Vec<usize>);

impl UnionFind {
    /// Every number in a set of its own.
    pub(crate) fn new(count: usize) -> UnionFind {
        UnionFind((0..count).collect())
    }

    pub(crate) fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// Moves the whole set of `member` into that of `other`, whose leader stays.
    pub(crate) fn merge_into(&mut self, member: usize, other: usize) {
        let leader = self.leader(member);
        self.0[leader] = self.leader(other);
    }
}
