//! A verifier's complaint, as a charge against a pass.

use nanopass::{Diagnostic, Pass, Severity};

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
