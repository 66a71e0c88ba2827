//! The IR that says in which order to infer types.

nanopass::language! {
    /// The declarations are in groups that use each other. A group comes after those it uses.
    grouped extends super::resolved;

    Program += groups: Vec<Group>;

    /// The names of some declarations.
    struct Group { members: Vec<Symbol> }
}
