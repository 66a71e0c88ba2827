//! The IR in which recursive groups are explicit.

nanopass::language! {
    /// Functions that can call each other stand in one statement.
    fun_groups extends super::spiral_source;

    Statement -= Fun;
    Statement += Group { functions: Vec<Function> };
}
