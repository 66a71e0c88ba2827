//! The messages of the faults that calls and primitives can end in.

use super::{Kind, Kinds};

/// An index or a length is negative or too large.
pub const OUT_OF_RANGE: &str = "index out of range";

/// An operand is not of one of these `kinds`.
pub fn expected(kinds: Kinds) -> String {
    match kinds.without(Kinds::FALSE).iter().next().unwrap_or(Kind::Boolean) {
        _ if Kinds::NUMBER.within(kinds) => "expected a number".to_owned(),
        kind @ (Kind::Integer | Kind::Array) => format!("expected an {kind}"),
        kind => format!("expected a {kind}"),
    }
}

/// What is called is not a function, or takes another number of arguments.
pub fn expected_function(arguments: usize) -> String {
    format!("expected a function of {arguments} argument{}", if arguments == 1 { "" } else { "s" })
}
