//! The IR without nested statements.

nanopass::language! {
    /// A function is one list of statements, with labels and jumps.
    jumps extends super::statements;

    Body += #[binds(statements)] statements: Vec<Statement>;
    Statement -= If, Loop;
    Statement +=
        Label { #[binds(outside)] #[namespace(label)] label: Name },
        Jump { #[uses] #[namespace(label)] label: Name },
        /// Jumps to `then` if `test` is not zero.
        Branch {
            test: Atom,
            #[uses] #[namespace(label)] then: Name,
            #[uses] #[namespace(label)] otherwise: Name,
        };
}
