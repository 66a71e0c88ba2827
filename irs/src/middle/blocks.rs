//! The IR of basic blocks.

nanopass::language! {
    /// A function is a list of basic blocks: control enters at the top and leaves at the bottom.
    blocks extends super::jumps;
    verify with super::verify_assignments;
    run with super::interpret;

    Function += body: Graph;

    /// The first block is the entry, and nothing jumps to it.
    struct Graph { blocks: Vec<BasicBlock> }

    /// Statements that always run together.
    struct BasicBlock { label: Name, statements: Vec<Statement>, exit: Exit }

    Statement -= Label, Jump, Branch, Return, TailCall;

    /// The way out of a block.
    enum Exit {
        Jump { label: Name },
        /// Jumps to `then` if `test` is not zero.
        Branch { test: Atom, then: Name, otherwise: Name },
        Return { value: Atom },
        /// Returns what the call gives, in constant stack.
        TailCall { function: Atom, arguments: Vec<Atom> },
    }
}
