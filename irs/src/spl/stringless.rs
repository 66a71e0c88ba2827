//! The IR without string literals.

nanopass::language! {
    /// A string is built like any other list.
    stringless extends super::slotless;

    Expr -= Text;
}
