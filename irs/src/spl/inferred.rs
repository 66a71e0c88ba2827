//! The IR that type inference gives.

nanopass::language! {
    /// Types are written wherever the meaning depends on one. Other operators are primitives.
    inferred extends super::grouped;

    use crate::spl::{Method, Type};

    Program -= groups;

    /// A variable at the top level. Once they have been ordered, each is initialised in turn.
    struct Global { name: Symbol, type_: Type, value: Expr }

    /// Falling off the end of its body gives zero.
    struct Function {
        name: Symbol,
        author: Author,
        scheme: Scheme,
        locals: Vec<(Name, Type)>,
        parameters: Vec<Name>,
        body: Statement,
    }

    /// The type of a function, for all `variables` that have the methods in `needs`.
    struct Scheme { variables: Vec<u32>, needs: Vec<(Method, u32)>, type_: Type }

    /// What can be assigned to.
    enum Place {
        #[bare] LocalPlace { name: Name },
        GlobalPlace { name: Symbol },
        FieldPlace { record: Expr, field: Field },
    }

    Statement -= Evaluate;
    Statement +=
        Declare { name: Name, value: Expr },
        Assign { target: Place, value: Expr },
        Discard { type_: Type, value: Expr };

    Expr -= Integer, Character, Boolean, Nil, Unit, Unary, Binary, Print;
    Expr +=
        #[bare] Word { value: i32 },
        /// A function, with a type for each variable of its scheme.
        Reference { name: Symbol, types: Vec<Type> },
        Overloaded { method: Method, type_: Type, operands: Vec<Expr> },
        /// Calls a closure that takes exactly these arguments.
        Apply { closure: Expr, arguments: Vec<Expr> },
        And { left: Expr, right: Expr },
        Or { left: Expr, right: Expr },
        /// A block that has a value. It does not return.
        Do { statements: Vec<Statement>, value: Expr };
}
