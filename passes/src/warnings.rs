use nanopass::Diagnostic;
use std::cell::RefCell;
use std::rc::Rc;

/// Collects what passes have to say about a program that they accept. Clones share one list.
#[derive(Clone, Debug, Default)]
pub struct Warnings(Rc<RefCell<Vec<Diagnostic>>>);

impl Warnings {
    /// Beyond this many, more warnings only bury the first ones.
    const MOST: usize = 100;

    /// Adds one.
    pub fn add(&self, warning: Diagnostic) {
        self.0.borrow_mut().push(warning);
    }

    /// Empties the list, and gives the first hundred in source order.
    pub fn take(&self) -> Vec<Diagnostic> {
        let mut warnings = self.0.take();
        warnings.sort_by_key(Diagnostic::span);
        warnings.truncate(Warnings::MOST);
        warnings
    }
}
