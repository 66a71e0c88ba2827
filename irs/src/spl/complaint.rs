use nanopass::{Diagnostic, Syntax, Term};

/// An error that travels with the program until every check has been made.
/// In the text of an IR, only its message is written.
#[derive(Clone, Debug)]
pub struct Complaint(pub Diagnostic);

impl From<Diagnostic> for Complaint {
    fn from(diagnostic: Diagnostic) -> Complaint {
        Complaint(diagnostic)
    }
}

impl Syntax for Complaint {
    fn to_term(&self) -> Term {
        Term { span: self.0.span(), ..self.0.message.to_term() }
    }

    fn from_term(term: &Term) -> Result<Complaint, Diagnostic> {
        Ok(Diagnostic::error(term.span, String::from_term(term)?).into())
    }
}
