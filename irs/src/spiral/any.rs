//! The IR that the interpreter and the verifier are written for. No pass produces it.

use nanopass::{Diagnostic, Syntax, Term, TermKind};

nanopass::language! {
    /// Has the forms of all of Spiral's IRs, so that any of them embeds in it.
    any_spiral extends super::spiral_source;

    use crate::spiral::key::Key;

    Statement +=
        Var { name: Key, value: Expr },
        Group { functions: Vec<Function> },
        Use { aliases: Vec<(Symbol, Symbol, Symbol)> },
        UseAnything;

    struct Function { name: Key, author: Author, parameters: Vec<Key>, body: Expr }

    Expr +=
        #[bare] Variable { name: Key },
        Boolean { value: bool },
        Do { variables: Vec<(Key, Expr, Expr)>, until: Expr, result: Expr, body: Expr },
        Let { variables: Vec<(Key, Expr)>, body: Expr },
        Lambda { parameters: Vec<Key>, body: Expr };
}

impl Program {
    /// Embeds a program of any of Spiral's IRs. The leading lists that it has lost become empty.
    pub fn of(program: &impl Syntax) -> Result<Program, Diagnostic> {
        let mut term = program.to_term();
        if let TermKind::Form(_, fields) = &mut term.kind {
            // Where the body is the only list, it is written without brackets.
            if !matches!(fields.first(), Some(Term { kind: TermKind::List(_), .. })) {
                *fields = vec![TermKind::List(std::mem::take(fields)).into()];
            }
            let lost = 4_usize.saturating_sub(fields.len());
            fields.splice(..0, vec![TermKind::List(Vec::new()).into(); lost]);
        }
        Program::from_term(&term)
    }
}
