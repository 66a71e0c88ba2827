//! The first IR that can be run.

nanopass::language! {
    /// The program has passed every check.
    checked extends super::inferred;
    verify with super::verify;
    run with super::interpret::run in super::any;

    Program -= errors, classes;
    Expr -= Invalid, Typed;
}
