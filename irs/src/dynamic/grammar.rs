nanopass::language! {
    /// Functions on values that know their own kind, where Spiral and lang0 meet.
    ///
    /// Everything is evaluated left to right, a function before its arguments. Only `false` fails
    /// a test. No variable is bound twice, and none changes. A call in tail position takes no stack.
    dynamic;
    verify with super::verify;
    run with super::interpret::run in super::any;

    use nanopass::{Name, Symbol};
    use crate::Author;
    use crate::dynamic::{Bytes, Double, Primitive};

    /// Running a program evaluates its body. The names of globals and functions are all distinct.
    struct Program { globals: Vec<Symbol>, functions: Vec<Function>, body: Expr }

    /// A function that exists from the start. Every mention of it gives the same object.
    struct Function { name: Symbol, author: Author, #[binds(body)] parameters: Vec<Name>, body: Expr }

    /// A member of a recursive group.
    struct LocalFunction { #[binds(outside)] name: Name, #[binds(body)] parameters: Vec<Name>, body: Expr }

    /// An expression. Those that only have an effect give `false`.
    enum Expr {
        /// An `integer` if it fits 31 bits, and otherwise a `wide`.
        #[bare] Integer { value: i32 },
        #[bare] Local { #[uses] name: Name },
        Boolean { value: bool },
        /// A `double`, even if it is whole.
        Double { value: Double },
        /// A string, which must not be changed.
        Text { bytes: Bytes },
        /// The one `symbol` with this name.
        Quote { name: Symbol },
        /// A function of the program, or the value of a global, which must have been set.
        Global { name: Symbol },
        SetGlobal { name: Symbol, value: Expr },
        /// A function, which is a new object each time.
        Lambda { #[binds(body)] parameters: Vec<Name>, body: Expr },
        /// Faults, after evaluating everything, unless `function` is one and takes this many.
        Call { function: Expr, arguments: Vec<Expr> },
        /// Faults if an operand is of the wrong kind.
        Primitive { primitive: Primitive, operands: Vec<Expr> },
        If { test: Expr, then: Expr, otherwise: Expr },
        /// Gives the value of its last item, or `false`.
        Block { #[binds(later)] items: Vec<Expr> },
        /// An item of a block. The variable is in scope in the later items.
        Declare { #[binds(outside)] name: Name, value: Expr },
        /// An item of a block. The functions are in scope in each other and in the later items.
        Group { #[binds(functions, outside)] functions: Vec<LocalFunction> },
    }
}
