//! The IR in which a name identifies its variable.

nanopass::language! {
    /// Lexical scopes are resolved: no name is declared twice, so code can move without capture.
    scoped extends super::core;
    verify with super::verify_unique_names;
}
