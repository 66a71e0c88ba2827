//! The IR without `only`, `except` and `prefix`.

nanopass::language! {
    /// An import lists every name that it binds.
    listed_imports extends super::fun_groups;

    Statement -= Import;
    Statement +=
        /// Each name to bind, with a module and the name that it exports.
        Use { aliases: Vec<(Symbol, Symbol, Symbol)> },
        /// Stands for an import that has been reported, and that might have bound any name.
        UseAnything;
}
