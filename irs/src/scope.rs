/// What each name means at one point of a program.
///
/// A copy takes constant time and is independent, so a pass enters a block by cloning the scope
/// and leaves it by putting the clone back. This is the only place that knows the map behind it.
#[derive(Clone)]
pub struct Scope<Key: Ord, Meaning>(im::OrdMap<Key, Meaning>);

impl<Key: Ord + Clone, Meaning: Clone> Scope<Key, Meaning> {
    /// Gives `key` a meaning, which hides any that it had.
    pub fn bind(&mut self, key: Key, meaning: Meaning) {
        self.0.insert(key, meaning);
    }

    /// What `key` means.
    pub fn lookup(&self, key: &Key) -> Option<&Meaning> {
        self.0.get(key)
    }

    /// Every name that has a meaning, in order.
    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.0.keys()
    }
}

impl<Key: Ord, Meaning> Default for Scope<Key, Meaning> {
    fn default() -> Self {
        Scope(im::OrdMap::new())
    }
}
