//! The IR that the interpreter and the verifier are written for. No pass produces it.

nanopass::language! {
    /// Has the forms of every IR from `expanded` on, so that any of them embeds in it.
    any_lang0 extends super::expanded;

    use nanopass::Name;

    Identifier += #[bare] Unique { name: Name };
    Statement +=
        Function { name: Identifier, parameters: Vec<Identifier>, body: Expr },
        Assign { name: Identifier, value: Expr };
    Expr += #[bare] Local { name: Name }, Declare { name: Name, value: Expr };
}

impl Identifier {
    /// The text, without any number.
    pub fn text(&self) -> Symbol {
        match *self.form {
            IdentifierForm::Word { text } => text,
            IdentifierForm::Unique { name } => name.text(),
        }
    }
}

impl Statement {
    /// The name that it defines, and whether as a function.
    pub fn definition(&self) -> Option<(Symbol, bool)> {
        match &*self.form {
            StatementForm::Function { name, .. } => Some((name.text(), true)),
            StatementForm::Define { name, value } => {
                Some((name.text(), matches!(*value.form, ExprForm::Lambda { .. })))
            }
            _ => None,
        }
    }
}
