//! The IR without infix operators.

nanopass::language! {
    /// An operator is a call like any other.
    lang0_operatorless extends super::hoisted;
    verify with super::verify_primitives;
    run with super::interpret;

    Expr -= Operate;
}
