//! The IRs, in order, and the two unions that the interpreters are written for.

/// See [`source::Program`].
pub mod source {
    nanopass::language! {
        /// A Scheme program, with its definitions and derived forms spelt out by the reader.
        source;
        verify with nanopass::verify_scopes;
        run with crate::interpret::tree::run in super::any_tree;
        use crate::Primitive;
        use nanopass::Symbol;

        /// Running it evaluates the body, and prints that value unless it is void.
        struct Program { body: Expr }
        enum Constant {
            #[bare] Integer { value: i64 },
            #[bare] Real { value: f64 },
            #[bare] Text { text: String },
            Boolean { value: bool },
            Quote { symbol: String },
            Null,
            Void,
        }
        enum Expr {
            ..Constant,
            #[bare] Variable { #[uses] name: Symbol },
            #[bare] Primitive { operation: Primitive, operands: Vec<Expr> },
            #[bare] Apply { function: Expr, arguments: Vec<Expr> },
            If { test: Expr, then: Expr, otherwise: Expr },
            And { operands: Vec<Expr> },
            Or { operands: Vec<Expr> },
            Not { operand: Expr },
            Begin { effect: Expr, value: Expr },
            Let { #[binds(body)] name: Symbol, value: Expr, body: Expr },
            /// The values are evaluated in order. Until then each variable is void.
            Letrec { #[binds(bindings, body)] bindings: Vec<(Symbol, Expr)>, body: Expr },
            #[spelling = "set!"] Set { #[assigns] name: Symbol, value: Expr },
            Lambda { #[binds(body)] parameters: Vec<Symbol>, body: Expr },
        }
    }
}

/// See [`unique::Program`].
pub mod unique {
    nanopass::language! {
        /// No name is bound twice.
        unique extends super::source;
        verify with nanopass::verify_unique_names;
        use nanopass::Name;
        Symbol => Name;
    }
}

/// See [`shrunk::Program`].
pub mod shrunk {
    nanopass::language! {
        /// `if` is the only form that chooses.
        shrunk extends super::unique;
        Expr -= And, Or, Not;
    }
}

/// See [`unknotted::Program`].
pub mod unknotted {
    nanopass::language! {
        /// Recursion goes through assignments.
        unknotted extends super::shrunk;
        Expr -= Letrec;
    }
}

/// See [`boxed::Program`].
pub mod boxed {
    nanopass::language! {
        /// No variable is assigned.
        boxed extends super::unknotted;
        Expr -= Set;
    }
}

/// See [`captured::Program`].
pub mod captured {
    nanopass::language! {
        /// Each lambda lists its free variables.
        captured extends super::boxed;
        Expr += Lambda {
            #[uses] free: Vec<Name>,
            #[binds(body)] parameters: Vec<Name>,
            #[sees_only(free)] body: Expr,
        };
    }
}

/// See [`closed::Program`].
pub mod closed {
    nanopass::language! {
        /// Functions stand at the top level, and get their closure as their first argument.
        closed extends super::captured;
        verify with nanopass::verify_scopes;

        Program += #[binds(body, functions)] functions: Vec<Function>;
        struct Function {
            #[binds(outside)] #[namespace(code)] label: Name,
            #[binds(body)] parameters: Vec<Name>,
            body: Expr,
        }
        Expr -= Lambda;
        Expr +=
            Closure { #[uses] #[namespace(code)] label: Name, #[uses] free: Vec<Name> },
            Free { #[uses] closure: Name, index: usize };
    }
}

/// See [`monadic::Program`].
pub mod monadic {
    nanopass::language! {
        /// Operands are atoms.
        monadic extends super::closed;

        enum Atom { ..Constant, #[bare] Variable { #[uses] name: Name } }
        /// What needs no further evaluation of its parts.
        enum Step {
            ..Atom,
            #[bare] Primitive { operation: Primitive, operands: Vec<Atom> },
            #[bare] Apply { function: Atom, arguments: Vec<Atom> },
            Closure { #[uses] #[namespace(code)] label: Name, #[uses] free: Vec<Name> },
            Free { #[uses] closure: Name, index: usize },
        }
        Expr -= Constant, Variable;
        Expr += ..Step;
    }
}

/// See [`contexts::Program`].
pub mod contexts {
    nanopass::language! {
        /// Each expression says whether it is wanted for its value, its truth or its effect.
        contexts extends super::monadic;
        Expr => Value;

        enum Value {
            ..Step,
            If { test: Test, then: Value, otherwise: Value },
            Begin { effect: Effect, value: Value },
            Let { #[binds(body)] name: Name, value: Value, body: Value },
        }
        enum Test {
            Boolean { value: bool },
            /// Whether the value is anything but `#f`.
            Holds { value: Value },
            If { test: Test, then: Test, otherwise: Test },
            Begin { effect: Effect, value: Test },
            Let { #[binds(body)] name: Name, value: Value, body: Test },
        }
        enum Effect {
            Discard { value: Value },
            If { test: Test, then: Effect, otherwise: Effect },
            Begin { effect: Effect, value: Effect },
            Let { #[binds(body)] name: Name, value: Value, body: Effect },
        }
    }
}

/// See [`jumps::Program`].
pub mod jumps {
    nanopass::language! {
        /// A body is a list of statements, with labels and jumps. Variables are not declared.
        jumps extends super::contexts;
        verify with none;
        run with crate::interpret::linear::run in super::any_linear;

        Program += body: Vec<Statement>;
        Function += body: Vec<Statement>;
        enum Statement {
            Assign { target: Name, value: Step },
            Label { label: Name },
            Jump { label: Name },
            Branch { test: Atom, then: Name, otherwise: Name },
            Return { value: Atom },
        }
    }
}

/// See [`machine::Program`].
pub mod machine {
    nanopass::language! {
        /// Two-address instructions on variables, with arguments passed in registers.
        machine extends super::jumps;

        struct Function { label: Name, arity: usize, body: Vec<Statement> }
        Statement -= Assign, Branch;
        Statement +=
            Move { source: Atom, target: Name },
            Arithmetic { operation: Primitive, source: Atom, target: Name },
            SetArgument { source: Atom, register: usize },
            GetArgument { register: usize, target: Name },
            CallRuntime { operation: Primitive, count: usize, target: Name },
            CallClosure { count: usize, target: Name },
            MakeClosure { label: Name, count: usize, target: Name },
            Load { closure: Name, index: usize, target: Name },
            JumpUnless { test: Atom, label: Name };
    }
}

pub(crate) mod any_tree {
    nanopass::language! {
        any_tree unites super::{
            source, unique, shrunk, unknotted, boxed, captured, closed, monadic, contexts
        };
    }
}

pub(crate) mod any_linear {
    nanopass::language! {
        any_linear unites super::{jumps, machine};
        Atom => Step;
    }
}
