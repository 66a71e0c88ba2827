//! The IR that the interpreter and the verifier are written for. No pass produces it.

nanopass::language! {
    /// Has the forms of the whole family, so that any of them embeds in it.
    any_dynamic extends super::grammar;

    use crate::dynamic::Kinds;

    struct Closure { name: Name, code: Symbol, captures: Vec<Name> }

    Expr +=
        Closures { closures: Vec<Closure> },
        Captured { closure: Name, code: Symbol, index: u32 },
        Invoke { function: Symbol, arguments: Vec<Expr> },
        Known { kinds: Kinds, value: Expr },
        /// Stands for the body of a local function, which the interpreter has moved to its shelf.
        Shelved { index: u32 };
}
