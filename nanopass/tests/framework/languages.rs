//! A small family of languages for the other tests.

use nanopass::{FileId, Ir};

pub(crate) fn parse<T: Ir>(text: &str) -> T {
    T::parse(text, FileId(0)).unwrap()
}

pub(crate) mod surface {
    nanopass::language! {
        /// Has a field of every shape.
        surface;
        use nanopass::Symbol;

        struct Program { notes: Vec<Note>, body: Expr }
        struct Note { text: String, mark: Option<char> }
        enum Expr {
            #[bare] Number { value: i32 },
            #[bare] Variable { name: Symbol },
            Let { bindings: Vec<(Symbol, Expr)>, body: Expr },
            Sum { terms: Vec<Expr> },
            Twice { operand: Expr },
            Stop { result: Option<Expr>, quietly: bool },
        }
    }
}

pub(crate) mod plain {
    nanopass::language! {
        /// Lacks `twice`.
        plain extends super::surface;
        Expr -= Twice;
    }
}

pub(crate) mod resolved {
    nanopass::language! {
        /// Variables are numbers, and there are no notes.
        resolved extends super::plain;
        Program -= notes;
        Expr -= Variable;
        Expr += Slot { index: u32 }, Let { bindings: Vec<(u32, Expr)>, body: Expr };
    }
}
