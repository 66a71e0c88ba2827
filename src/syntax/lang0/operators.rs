//! The infix operators.

/// An operator. All of them group to the left.
#[derive(Clone, Copy)]
pub(super) struct Operator {
    pub spelling: &'static str,
    /// The name of the function that it calls.
    pub function: &'static str,
    /// A higher level binds more tightly.
    pub level: usize,
}

/// The levels, loosest first. They are the tutorial's, and not C's.
const LEVELS: [&[(&str, &str)]; 7] = [
    &[("@", "append")],
    &[("::", "cons")],
    &[
        ("<=", "binople"),
        (">=", "binopge"),
        ("==", "binopeq"),
        ("!=", "binopneq"),
        ("<", "binoplt"),
        (">", "binopgt"),
    ],
    &[("+", "binopadd"), ("-", "binopsub")],
    &[("<<", "binopshl"), (">>", "binopshr")],
    &[("&&", "binopand"), ("&", "binopbinand"), ("||", "binopor"), ("|", "binopbinor")],
    &[("*", "binopmul"), ("/", "binopdiv")],
];

/// Every operator.
pub(super) fn operators() -> impl Iterator<Item = Operator> {
    LEVELS.iter().enumerate().flat_map(|(level, operators)| {
        operators.iter().map(move |&(spelling, function)| Operator { spelling, function, level })
    })
}
