use nanopass::{Diagnostic, Span, Symbol};
use std::cell::RefCell;
use std::rc::Rc;

/// Collects what passes have to say about a program that they accept. Clones share one list.
#[derive(Clone, Debug, Default)]
pub struct Warnings(Rc<RefCell<Vec<Diagnostic>>>);

impl Warnings {
    /// Adds one.
    pub fn add(&self, warning: Diagnostic) {
        self.0.borrow_mut().push(warning);
    }

    /// Says that the variable `name` is never read, unless its name says that this is meant.
    pub fn unread(&self, name: Symbol, span: Span) {
        if !name.as_str().starts_with('_') {
            self.add(Diagnostic::warning(span, format!("the variable `{name}` is never read")));
        }
    }

    /// Says that the code at `span` cannot run, for a reason that concerns the code at `cause`.
    pub fn unreachable(&self, span: Span, cause: Span, reason: &str) {
        self.add(Diagnostic::warning(span, "this code is unreachable").with_label(cause, reason));
    }

    /// Empties the list, and gives what it held in source order.
    pub fn take(&self) -> Vec<Diagnostic> {
        let mut warnings = self.0.take();
        warnings.sort_by_key(Diagnostic::span);
        warnings
    }
}
