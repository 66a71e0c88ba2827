//! The variables of a running program.

use nanopass::{Ending, Name};
use rustc_hash::FxHashMap;

/// One table serves all calls and blocks, which is called *shallow binding*: a declaration puts aside
/// what its name meant, and that comes back when the scope ends. So entering a scope costs nothing.
#[derive(Default)]
pub(crate) struct Variables {
    latest: FxHashMap<Name, Variable>,
    hidden: Vec<(Name, Option<Variable>)>,
    /// How many calls are under way. The variables of the outer ones are out of sight.
    calls: usize,
}

#[derive(Clone, Copy)]
struct Variable {
    call: usize,
    value: i32,
}

/// What to go back to when a scope ends.
pub(crate) struct Mark {
    hidden: usize,
    calls: usize,
}

impl Variables {
    pub(crate) fn enter_block(&self) -> Mark {
        Mark { hidden: self.hidden.len(), calls: self.calls }
    }

    pub(crate) fn enter_call(&mut self) -> Mark {
        let mark = self.enter_block();
        self.calls += 1;
        mark
    }

    pub(crate) fn leave(&mut self, mark: Mark) {
        self.calls = mark.calls;
        for (name, variable) in self.hidden.drain(mark.hidden..).rev() {
            match variable {
                Some(variable) => self.latest.insert(name, variable),
                None => self.latest.remove(&name),
            };
        }
    }

    pub(crate) fn declare(&mut self, name: Name, value: i32) {
        self.hidden.push((name, self.latest.insert(name, Variable { call: self.calls, value })));
    }

    /// From `statements` on, the first assignment is the declaration.
    pub(crate) fn assign(&mut self, name: Name, value: i32) {
        match self.latest.get_mut(&name) {
            Some(variable) if variable.call == self.calls => variable.value = value,
            _ => self.declare(name, value),
        }
    }

    pub(crate) fn read(&self, name: Name) -> Result<i32, Ending> {
        match self.latest.get(&name) {
            Some(variable) if variable.call == self.calls => Ok(variable.value),
            _ => Err(Ending::Stuck(format!("{name} has no value"))),
        }
    }
}
