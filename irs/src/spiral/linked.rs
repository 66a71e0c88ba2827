//! The IR without modules.

nanopass::language! {
    /// The program is one list of statements.
    linked extends super::bound;
    verify with super::verify;
    run with super::interpret;

    Program -= modules;
}
