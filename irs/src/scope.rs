/// What each name means at one point of a program.
///
/// A copy takes constant time and is independent, so a pass enters a block by handing a clone of the
/// scope down the tree. This is the only place that knows the map behind it.
#[derive(Clone)]
pub struct Scope<Key: Ord, Meaning>(im::OrdMap<Key, Meaning>);

impl<Key: Ord + Clone, Meaning: Clone> Scope<Key, Meaning> {
    /// Gives `key` a meaning, which hides any that it had.
    // In line, the map's large temporaries would be part of every frame of a deep recursion.
    #[inline(never)]
    pub fn bind(&mut self, key: Key, meaning: Meaning) {
        self.0.insert(key, meaning);
    }

    /// What `key` means.
    pub fn lookup(&self, key: &Key) -> Option<&Meaning> {
        self.0.get(key)
    }

    /// About how much memory a copy comes to own once it has been changed: a path through a B-tree.
    pub(crate) fn unshared_bytes(&self) -> usize {
        const NODE_KEYS: usize = 64;
        let levels = 1 + self.0.len().max(1).ilog(NODE_KEYS / 2) as usize;
        levels * NODE_KEYS * (size_of::<(Key, Meaning)>() + size_of::<usize>())
    }

    /// Every name that has a meaning, in order.
    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.0.keys()
    }
}

impl<Key: Ord, Meaning> Default for Scope<Key, Meaning> {
    #[inline(never)]
    fn default() -> Self {
        Scope(im::OrdMap::new())
    }
}
