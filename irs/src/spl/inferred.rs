//! The IR that type inference gives.

nanopass::language! {
    /// Types are written wherever the meaning depends on one. Other operators are primitives.
    inferred extends super::grouped;

    use crate::spl::{Method, Type};

    struct Program {
        dialect: Dialect,
        errors: Vec<Complaint>,
        classes: Vec<Class>,
        areas: Vec<Area>,
        globals: Vec<Global>,
        functions: Vec<Function>,
    }

    /// An object has a word that tells its class, and then a word for each member.
    struct Class { name: Symbol, size: u32 }

    /// Raw memory, as in `core`.
    struct Area { name: Symbol, size: u32 }

    /// A variable at the top level. Once they have been ordered, each is initialised in turn.
    struct Global { name: Symbol, type_: Type, value: Expr }

    /// Falling off the end of its body gives zero.
    struct Function {
        name: Symbol,
        author: Author,
        scheme: Scheme,
        locals: Vec<(Name, Type)>,
        #[binds(body)] parameters: Vec<Name>,
        body: Statement,
    }

    /// The type of a function, for all `variables` that have the methods in `needs`.
    struct Scheme { variables: Vec<u32>, needs: Vec<(Method, u32)>, type_: Type }

    /// What can be assigned to.
    enum Place {
        #[bare] LocalPlace { #[assigns] name: Name },
        GlobalPlace { name: Symbol },
        FieldPlace { record: Expr, field: Field },
        MemoryPlace { pointer: Expr, offset: u32 },
    }

    Statement -= Evaluate, Delete;
    Statement +=
        Declare { #[binds(outside)] name: Name, value: Expr },
        Reserve { #[binds(outside)] name: Name },
        Assign { target: Place, value: Expr },
        Discard { type_: Type, value: Expr };

    Expr -= Integer, Character, Boolean, Nil, Unit, Zero, Unary, Binary, Print;
    Expr -= Let, Cast, Dot, Arrow;
    Expr +=
        #[bare] Word { value: i32 },
        /// A function, with a type for each variable of its scheme.
        Reference { name: Symbol, types: Vec<Type> },
        Overloaded { method: Method, type_: Type, operands: Vec<Expr> },
        /// Calls a closure that takes exactly these arguments.
        Apply { closure: Expr, arguments: Vec<Expr> },
        And { left: Expr, right: Expr },
        Or { left: Expr, right: Expr },
        Load { pointer: Expr, offset: u32 },
        LocalAddress { #[uses] name: Name },
        GlobalAddress { name: Symbol },
        FieldAddress { record: Expr, field: Field },
        /// Marks a value that may be an object.
        Typed { type_: Type, value: Expr },
        /// A copy of a variable or of what a pointer points to, or what a call or a construction
        /// gives. It is destructed with its scope. A variable holds an object by its address.
        Object { class: Symbol, size: u32, value: Expr },
        /// The initialiser gets the address of the new object before the arguments.
        Construct { initialiser: Expr, arguments: Vec<Expr> },
        /// A block that has a value. It does not return.
        Do { #[binds(later, value)] statements: Vec<Statement>, value: Expr };
}
