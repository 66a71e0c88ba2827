use crate::Scope;
use crate::dynamic::Value;
use nanopass::AnyName;
use std::rc::Rc;

/// How many recent variables are searched one by one.
const MOST_RECENT: usize = 24;

/// The values of the variables in scope. A copy takes constant time.
///
/// Calls bind a few variables very often, so the latest go on a list, which is quicker to extend
/// than the map that holds the rest.
#[derive(Clone, Default)]
pub(super) struct Variables {
    recent: Option<Rc<Binding>>,
    recent_count: usize,
    settled: Rc<Scope<AnyName, Value>>,
}

struct Binding {
    name: AnyName,
    value: Value,
    earlier: Option<Rc<Binding>>,
}

impl Variables {
    pub(super) fn bind(&mut self, name: AnyName, value: Value) {
        self.recent = Some(Rc::new(Binding { name, value, earlier: self.recent.take() }));
        self.recent_count += 1;
        if self.recent_count > MOST_RECENT {
            self.settle();
        }
    }

    pub(super) fn lookup(&self, name: AnyName) -> Option<Value> {
        let recent = self.recent().find(|binding| binding.name == name);
        recent.map(|binding| binding.value).or_else(|| self.settled.lookup(&name).copied())
    }

    /// Moves the recent variables to the map.
    pub(super) fn settle(&mut self) {
        let recent: Vec<_> = self.recent().map(|binding| (binding.name, binding.value)).collect();
        for (name, value) in recent.into_iter().rev() {
            Rc::make_mut(&mut self.settled).bind(name, value);
        }
        (self.recent, self.recent_count) = (None, 0);
    }

    fn recent(&self) -> impl Iterator<Item = &Binding> {
        std::iter::successors(self.recent.as_deref(), |binding| binding.earlier.as_deref())
    }
}
