//! The IR in which a method is a function like any other.

nanopass::language! {
    /// The method `m` of the class `C` is the function `C.m`.
    lifted extends super::desugared;

    Class += methods: Vec<Symbol>;
    Member -= value;
}
