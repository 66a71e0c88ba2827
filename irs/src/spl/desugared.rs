//! The IR with one way to say each thing.

nanopass::language! {
    /// Signatures are given piece by piece, and no part of a statement is left out.
    /// The arms of an `if` and the body of a `while` declare nothing outside a block.
    desugared extends super::source;

    Function -= signature;
    Global += value: Expr;
    Statement +=
        Declare { name: Symbol, annotation: Option<Annotation>, value: Expr },
        /// Declares a variable that must be assigned before it is read.
        Reserve { name: Symbol, annotation: Option<Annotation> },
        If { test: Expr, then: Statement, otherwise: Statement },
        Return { value: Expr };
    Expr -= List, Subscript;
    Expr +=
        Nil,
        /// The word zero, at any type.
        Zero;
}
