use nanopass::{Diagnostic, Diagnostics, Syntax, Term};

/// An error that travels with the program until every check has been made.
/// In the text of an IR, only its message is written.
#[derive(Clone, Debug)]
pub struct Complaint(pub Diagnostic);

impl Complaint {
    /// The errors in source order, with one for each place.
    pub fn report(complaints: Vec<Complaint>) -> Diagnostics {
        let mut errors: Vec<_> = complaints.into_iter().map(|complaint| complaint.0).collect();
        errors.sort_by_key(Diagnostic::span);
        errors.dedup_by_key(|error| error.span());
        Diagnostics(errors)
    }
}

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
