//! Complaints and panics, as charges against the compiler.

use nanopass::{Diagnostic, Pass, Severity};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Turns a verifier's complaint into one against the pass that has just run.
pub(crate) fn blame_pass(mut complaint: Diagnostic) -> Diagnostic {
    complaint.severity = Severity::Bug;
    complaint.message = format!("gives ill-formed IR: {}", complaint.message);
    complaint
}

/// The same for a pass that ran `inner` for itself.
pub(crate) fn blame_inner_pass(inner: &Pass, complaint: Diagnostic) -> Diagnostic {
    let mut charge = blame_pass(complaint);
    charge.message = format!("runs `{}`, which {}", inner.name(), charge.message);
    charge
}

/// Does `work`, and blames `culprit` if it panics. Reducing and fuzzing give a language's reader and
/// interpreters programs that their author never thought of.
pub(crate) fn blame_panic<T>(culprit: &str, work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let message = owned.or_else(|| panic.downcast_ref::<&str>().copied());
        Diagnostic::bug(format!("{culprit} panicked: {}", message.unwrap_or("no message")))
    })
}
