//! The first IR that can be run.

nanopass::language! {
    /// No call is a macro call, so the program has a meaning and can be run.
    lang0_expanded extends super::unquoted;
    verify with super::verify_primitives;
    run with super::interpret::run in super::any;
}
