//! The IR in which every function stands at the top level.

nanopass::language! {
    /// No function is local. A variable is bound once in each function.
    closed extends super::named;

    /// A new function object. Calling it invokes `code` on the object and then the arguments.
    struct Closure { #[binds(outside)] name: Name, code: Symbol, #[uses] captures: Vec<Name> }

    Expr -= Group;
    Expr +=
        /// An item of a block. The closures can capture each other, and are in scope after it.
        Closures { #[binds(closures, outside)] closures: Vec<Closure> },
        /// What `closure`, which was made for `code`, captured at this position.
        Captured { #[uses] closure: Name, code: Symbol, index: u32 },
        /// Calls a function of the program, which takes this many arguments.
        Invoke { function: Symbol, arguments: Vec<Expr> };
}
