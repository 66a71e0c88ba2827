//! The IR that the reader gives.

nanopass::language! {
    /// A program of the SPL family as it was written, followed by the library that it may use.
    ///
    /// A declaration's span is that of its name. An expression's span leaves out any parentheses
    /// round it.
    source;

    use nanopass::Symbol;
    use crate::{Author, Operation};
    use crate::spl::{Complaint, Constructor, Dialect, Field, Infix, Prefix};

    /// `errors` are those found so far. Each later check adds its own.
    struct Program {
        dialect: Dialect,
        errors: Vec<Complaint>,
        classes: Vec<Class>,
        globals: Vec<Global>,
        functions: Vec<Function>,
    }

    /// A class of &SPL.
    struct Class { name: Symbol, members: Vec<Member>, methods: Vec<Function> }

    /// A variable in each object of a class.
    struct Member { name: Symbol, annotation: Option<Annotation>, value: Option<Expr> }

    /// A variable at the top level.
    struct Global { name: Symbol, annotation: Option<Annotation>, value: Option<Expr> }

    /// Its type is given after `::` as a `signature`, or piece by piece, or not at all.
    struct Function {
        name: Symbol,
        author: Author,
        #[binds(body)] parameters: Vec<Parameter>,
        result: Option<Annotation>,
        signature: Option<Annotation>,
        body: Statement,
    }

    /// A parameter of a function.
    struct Parameter { name: Symbol, annotation: Option<Annotation> }

    /// A type as it was written.
    enum Annotation {
        #[bare] TypeVariable { name: Symbol },
        Constructed { constructor: Constructor, parts: Vec<Annotation> },
    }

    /// A statement.
    enum Statement {
        Block { #[binds(later)] statements: Vec<Statement> },
        Declare { name: Symbol, annotation: Option<Annotation>, value: Option<Expr> },
        /// Evaluates the value before the target.
        Assign { #[assigns] target: Expr, value: Expr },
        Evaluate { value: Expr },
        If { test: Expr, then: Statement, otherwise: Option<Statement> },
        While { test: Expr, body: Statement },
        Return { value: Option<Expr> },
        Delete { pointer: Expr },
    }

    /// An expression.
    enum Expr {
        #[bare] Integer { value: i32 },
        #[bare] Character { value: char },
        #[bare] Text { text: String },
        #[bare] Identifier { name: Symbol },
        Boolean { value: bool },
        Unit,
        List { items: Vec<Expr> },
        /// `a : b : tail`
        Cons { heads: Vec<Expr>, tail: Expr },
        Tuple { first: Expr, second: Expr },
        Select { record: Expr, field: Field },
        Call { function: Expr, arguments: Vec<Expr> },
        Unary { operator: Prefix, operand: Expr },
        Binary { operator: Infix, left: Expr, right: Expr },
        Let { name: Symbol, value: Expr, body: Expr },
        Cast { annotation: Annotation, value: Expr },
        Subscript { pointer: Expr, index: Expr },
        /// `object.member`
        Dot { object: Expr, member: Symbol },
        /// `pointer->member`
        Arrow { pointer: Expr, member: Symbol },
        Construct { class: Symbol, arguments: Vec<Expr> },
        New { value: Expr },
        /// An intrinsic of the library, which takes and gives any types.
        Primitive { operation: Operation, operands: Vec<Expr> },
        /// The intrinsic `__print`, which goes by the type of its operand.
        Print { value: Expr },
        /// The intrinsic `__area`.
        AreaAddress { name: Symbol },
        /// The intrinsic `__area_size`.
        AreaSize { name: Symbol },
        /// Stands for something that has been reported as an error.
        Invalid,
    }
}
