use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

/// An interned string, as cheap to copy, compare and hash as a number.
///
/// Its order and its hash depend on the text alone, so neither changes between runs.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    text: String,
    hash: u64,
}

static TABLE: LazyLock<Mutex<FxHashMap<&'static str, Symbol>>> = LazyLock::new(Mutex::default);

impl Symbol {
    /// The one symbol with this text.
    pub fn new(text: &str) -> Symbol {
        let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&symbol) = table.get(text) {
            return symbol;
        }
        let entry = Entry { text: text.to_owned(), hash: FxBuildHasher.hash_one(text) };
        let symbol = Symbol(Box::leak(Box::new(entry)));
        table.insert(symbol.as_str(), symbol);
        symbol
    }

    /// [`Symbol::new`] for text that is written in the program. It is faster.
    pub fn constant(text: &'static str) -> Symbol {
        keyword(text)
    }

    /// The text.
    pub fn as_str(self) -> &'static str {
        &self.0.text
    }
}

/// [`Symbol::new`] for a word of a grammar. Every node that becomes a term needs one, so the answer
/// is remembered by the word's address, which saves the lock and the hashing.
pub fn keyword(text: &'static str) -> Symbol {
    const SLOTS: usize = 1021;
    type Slot = Cell<Option<(&'static str, Symbol)>>;
    thread_local!(static RECENT: [Slot; SLOTS] = const { [const { Cell::new(None) }; SLOTS] });

    RECENT.with(|recent| {
        let slot = &recent[text.as_ptr().addr() % SLOTS];
        match slot.get() {
            Some((known, symbol)) if std::ptr::eq(known, text) => symbol,
            _ => {
                let symbol = Symbol::new(text);
                slot.set(Some((text, symbol)));
                symbol
            }
        }
    })
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Symbol {
        Symbol::new(text)
    }
}

impl From<String> for Symbol {
    fn from(text: String) -> Symbol {
        Symbol::new(&text)
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl PartialEq<&str> for Symbol {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Symbol) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Symbol) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
