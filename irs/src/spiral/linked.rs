//! The IR without modules.

nanopass::language! {
    /// The program is one list of statements.
    linked extends super::bound;

    Program -= modules;
}
