//! The IR that the reader gives.

nanopass::language! {
    /// A Spiral program as it was written, after all the modules that it needs.
    ///
    /// Only `false` fails a test. Arguments are evaluated left to right, and the function after
    /// them. The span of a definition is that of its name.
    spiral_source;
    run with super::interpret::run in super::any;

    use nanopass::Symbol;
    use crate::Author;
    use crate::dynamic::{Bytes, Double, Primitive};
    use crate::spiral::Identifier;
    use crate::spl::Complaint;

    struct Program {
        /// Those found so far. Each later check adds its own.
        errors: Vec<Complaint>,
        /// Names that the user mentions, each with a library module that exports it.
        homes: Vec<(Symbol, Symbol)>,
        /// Each comes after those that it imports.
        modules: Vec<Module>,
        body: Vec<Statement>,
    }

    /// Its statements run once, before those of the program.
    struct Module { name: Symbol, body: Vec<Statement> }

    /// What a statement defines or imports is in scope in the later ones of its list.
    enum Statement {
        Import { sets: Vec<ImportSet> },
        /// Stands only in a module, and exports what the names mean at this point.
        Export { names: Vec<Identifier> },
        /// Is also in scope in the whole unbroken run of `fun`s that it belongs to.
        Fun { function: Function },
        Var { name: Symbol, value: Expr },
        Evaluate { value: Expr },
    }

    /// Some of a module's exports, perhaps renamed.
    enum ImportSet {
        #[bare] All { module: Symbol },
        Only { set: ImportSet, names: Vec<Identifier> },
        Except { set: ImportSet, names: Vec<Identifier> },
        Prefix { set: ImportSet, prefix: Symbol },
        /// Has been reported. There is no telling what it would offer.
        Unreadable,
    }

    /// A named function.
    struct Function { name: Symbol, author: Author, parameters: Vec<Symbol>, body: Expr }

    /// An expression. A body of several statements is a `begin`.
    enum Expr {
        #[bare] Integer { value: i32 },
        #[bare] Variable { name: Symbol },
        Double { value: Double },
        Text { bytes: Bytes },
        If { test: Expr, then: Expr, otherwise: Expr },
        /// The body of the first arm whose test passes, or `false`.
        Cond { arms: Vec<(Expr, Expr)> },
        /// `false` if the test fails.
        When { test: Expr, body: Expr },
        /// The value of the test if it passes.
        Unless { test: Expr, body: Expr },
        /// Each variable has a first value and a next one.
        Do { variables: Vec<(Symbol, Expr, Expr)>, until: Expr, result: Expr, body: Expr },
        And { operands: Vec<Expr> },
        Or { operands: Vec<Expr> },
        /// The value of the last statement, or `false` if that has none.
        Begin { body: Vec<Statement> },
        /// Each variable is in scope in the later values.
        Let { variables: Vec<(Symbol, Expr)>, body: Expr },
        Lambda { parameters: Vec<Symbol>, body: Expr },
        Call { function: Expr, arguments: Vec<Expr> },
        Extern { function: Identifier, arguments: Vec<Expr> },
        /// Written `(%NAME ...)`, and only in the library.
        Primitive { primitive: Primitive, operands: Vec<Expr> },
        /// `()`. It is an error, but only a further one within a misspelt `lambda` or the like.
        Empty,
        /// Has been reported.
        Invalid,
    }
}
