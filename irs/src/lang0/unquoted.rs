//! The IR without quasiquotes.

nanopass::language! {
    /// Trees are built by ordinary calls of the builtin constructors.
    lang0_unquoted extends super::plain;

    Identifier -= Computed;
    Expr -= Quasiquote, Unquote, ComputedVariable, ComputedQuote;
    Expr +=
        /// A list that the builtin `cons` makes, whatever `cons` means here.
        BuiltinList { items: Vec<Expr> };
}
