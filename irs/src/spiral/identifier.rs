use nanopass::{Diagnostic, Span, Symbol, Syntax, Term};

/// A name in an `import`, `export` or `extern`, with its place in case it is wrong.
#[derive(Clone, Copy, Debug)]
pub struct Identifier {
    /// How it is spelt.
    pub text: Symbol,
    /// Where it stands.
    pub span: Span,
}

impl Syntax for Identifier {
    fn to_term(&self) -> Term {
        Term { span: self.span, ..self.text.to_term() }
    }

    fn from_term(term: &Term) -> Result<Identifier, Diagnostic> {
        Ok(Identifier { text: Symbol::from_term(term)?, span: term.span })
    }
}
