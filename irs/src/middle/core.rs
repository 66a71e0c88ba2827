//! The IR that every front end lowers to.

nanopass::language! {
    /// Untyped functions on 32-bit words, where the source languages meet.
    ///
    /// Everything is an expression, evaluated left to right. A test passes if it is not zero.
    core;
    verify with super::verify_scopes;
    run with super::interpret::run in super::any;

    use nanopass::{Name, Symbol};
    use crate::{Author, Operation};

    /// Running a program calls its function `$start`.
    struct Program { statics: Statics, functions: Vec<Function> }

    /// The memory that exists from the start. All names, and those of the functions, are distinct.
    struct Statics {
        /// Variables, zero at first. They have no address.
        #[labelled] globals: Vec<Symbol>,
        #[labelled] areas: Vec<Area>,
        #[labelled] records: Vec<Record>,
        /// Functions that stay as they are, because code that is not here yet will call them.
        #[labelled] exports: Vec<Symbol>,
    }

    /// Raw memory for `peek` and `poke`, zero at first.
    struct Area { name: Symbol, size: u32 }

    /// A record that never changes.
    struct Record { name: Symbol, fields: Vec<Constant> }

    /// A field of a static record.
    enum Constant {
        #[bare] Number { value: i32 },
        /// The address of a function or a record.
        #[bare] AddressOf { name: Symbol },
    }

    /// Gives the value of its body, unless that returns earlier.
    struct Function { name: Symbol, author: Author, #[binds(body)] parameters: Vec<Name>, body: Expr }

    /// An expression. Those that only have an effect give zero.
    enum Expr {
        #[bare] Word { value: i32 },
        #[bare] Local { #[uses] name: Name },
        /// The address of a function, an area or a record.
        #[bare] Address { name: Symbol },
        Primitive { operation: Operation, operands: Vec<Expr> },
        /// Calls the function at an address, which must take this many arguments.
        Call { function: Expr, arguments: Vec<Expr> },
        /// A closure. It copies the variables that it uses, and may not assign to them.
        /// In the body, `name` is the closure itself. Its `(field 0)` tells which lambda made it.
        Lambda { #[binds(body)] name: Name, #[binds(body)] parameters: Vec<Name>, body: Expr },
        /// Calls a closure, which must take this many arguments.
        Apply { closure: Expr, arguments: Vec<Expr> },
        /// Gives the value of its last item, or zero.
        Block { #[binds(later)] items: Vec<Expr> },
        /// An item of a block. The variable is in scope in the later items.
        Declare { #[binds(outside)] name: Name, value: Expr },
        Assign { #[assigns] name: Name, value: Expr },
        If { test: Expr, then: Expr, otherwise: Expr },
        /// Zero if `left` is, and otherwise `right`.
        And { left: Expr, right: Expr },
        /// True if `left` is not zero, and otherwise `right`.
        Or { left: Expr, right: Expr },
        While { test: Expr, body: Expr },
        /// Leaves the innermost function or lambda.
        Return { value: Expr },
    }
}

impl Default for Statics {
    fn default() -> Statics {
        Statics::new(Vec::new(), Vec::new(), Vec::new(), Vec::new())
    }
}
