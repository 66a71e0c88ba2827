//! The IR without nested statements.

nanopass::language! {
    /// A function is one list of statements, with labels and jumps.
    jumps extends super::statements;
    verify with super::verify_assignments;
    run with super::interpret;

    Statement -= If, Loop;
    Statement +=
        Label { label: Name },
        Jump { label: Name },
        /// Jumps to `then` if `test` is not zero.
        Branch { test: Atom, then: Name, otherwise: Name };
}
