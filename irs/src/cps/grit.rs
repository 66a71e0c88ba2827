//! The first-order form of Spine.

nanopass::language! {
    /// Continuations have become blocks, and their parameters variables that each jump assigns.
    grit extends crate::middle::blocks;
    verify with crate::middle::verify_assignments;
    run with crate::middle::run in crate::middle::any;

    Statement +=
        /// Reads all the values, and only then changes the variables.
        AssignAll { #[assigns] variables: Vec<Name>, values: Vec<Atom> };
}
