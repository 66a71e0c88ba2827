//! The IR without macros.

nanopass::language! {
    /// Nothing is left of compile time.
    lang0_macroless extends super::resolved;

    Statement -= Macro;
}
