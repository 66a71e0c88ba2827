//! The last IR of lang0.

nanopass::language! {
    /// No global is read before it is set: where that could happen, the code tests a flag.
    lang0_guarded extends super::sorted;

    Statement +=
        /// Changes a global that has been defined.
        Assign { name: Symbol, value: Expr };
}
