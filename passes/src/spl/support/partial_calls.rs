//! A call with too few arguments gives a function. Where that causes an error, it is the error.

use super::notation::count;
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::spl::names::LIBRARY_PREFIX;

/// The error for the call of `function` at `span`.
pub(crate) fn too_few_arguments(
    function: Symbol,
    span: Span,
    wanted: usize,
    given: usize,
) -> Diagnostic {
    let (name, wanted) =
        (function.as_str().trim_start_matches(LIBRARY_PREFIX), count(wanted, "argument"));
    Diagnostic::error(span, format!("`{name}` takes {wanted}, but gets {given}"))
        .with_remark("so this is a function that waits for the rest")
}
