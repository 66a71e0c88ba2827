//! The IR with one way to say each thing.

nanopass::language! {
    /// Signatures are given piece by piece, and no part of a statement is left out.
    /// The arms of an `if` and the body of a `while` declare nothing outside a block.
    desugared extends super::source;

    Function -= signature;
    Statement +=
        If { test: Expr, then: Statement, otherwise: Statement },
        Return { value: Expr };
    Expr -= List;
    Expr += Nil, Unit;
}
