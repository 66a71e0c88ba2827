use std::cell::{Cell, RefCell};
use std::fmt::Display;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static CAPTURED: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `work`, and gives what passes with `trace` would have written to standard error.
pub fn capture_trace<T>(work: impl FnOnce() -> T) -> (T, String) {
    let outer = CAPTURED.replace(Some(String::new()));
    let result = work();
    (result, CAPTURED.replace(outer).unwrap_or_default())
}

/// One call of a traced method. Calls within it are indented.
pub struct Traced(());

impl Traced {
    /// Writes the node that `method` gets.
    pub fn enter(method: &str, node: &dyn Display) -> Traced {
        write(method, node);
        DEPTH.set(DEPTH.get() + 1);
        Traced(())
    }

    /// Writes what it gives.
    pub fn leave(self, result: &dyn Display) {
        drop(self);
        write("=>", result);
    }
}

impl Drop for Traced {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}

fn write(label: &str, tree: &dyn Display) {
    let margin = "| ".repeat(DEPTH.get());
    let text = format!("{margin}{label} {tree}").replace('\n', &format!("\n{margin}")) + "\n";
    CAPTURED.with_borrow_mut(|captured| match captured {
        Some(captured) => captured.push_str(&text),
        None => eprint!("{text}"),
    });
}
