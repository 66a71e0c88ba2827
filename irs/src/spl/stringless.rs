//! The IR without string literals.

nanopass::language! {
    /// A string is built like any other list.
    stringless extends super::slotless;
    verify with super::verify;
    run with super::interpret;

    Expr -= Text;
}
