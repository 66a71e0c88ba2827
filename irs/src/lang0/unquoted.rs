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

impl Identifier {
    /// How it is spelt.
    pub fn text(&self) -> Symbol {
        let IdentifierForm::Word { text } = *self.form;
        text
    }
}
