//! The IR in which every variable has a value.

nanopass::language! {
    /// A variable has a value from its declaration on. Where that is only a stand-in, a flag says so.
    assigned extends super::returning;

    Statement -= Reserve;
}
