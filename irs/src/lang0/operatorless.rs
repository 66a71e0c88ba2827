//! The IR without infix operators.

nanopass::language! {
    /// An operator is a call like any other.
    lang0_operatorless extends super::hoisted;

    Expr -= Operate;
}
