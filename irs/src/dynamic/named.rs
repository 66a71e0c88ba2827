//! The IR in which every function has a name.

nanopass::language! {
    /// Every local function is a member of a group.
    named extends super::grammar;

    Expr -= Lambda;
}
