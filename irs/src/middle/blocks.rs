//! The IR of basic blocks.

nanopass::language! {
    /// A function is a list of basic blocks: control enters at the top and leaves at the bottom.
    blocks extends super::jumps;

    Function += body: Graph;

    /// The first block is the entry, and nothing jumps to it.
    struct Graph { #[binds(blocks)] blocks: Vec<BasicBlock> }

    /// Statements that always run together.
    struct BasicBlock {
        #[binds(outside)] #[namespace(label)] label: Name,
        statements: Vec<Statement>,
        exit: Exit,
    }

    Statement -= Label, Jump, Branch, Return, TailCall;

    /// The way out of a block.
    enum Exit {
        Jump { #[uses] #[namespace(label)] label: Name },
        /// Jumps to `then` if `test` is not zero.
        Branch {
            test: Atom,
            #[uses] #[namespace(label)] then: Name,
            #[uses] #[namespace(label)] otherwise: Name,
        },
        Return { value: Atom },
        /// Returns what the call gives, in constant stack.
        TailCall { function: Atom, arguments: Vec<Atom> },
    }
}
