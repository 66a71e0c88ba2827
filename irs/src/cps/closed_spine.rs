//! The IR of continuation-passing style without closures.

nanopass::language! {
    /// Every function stands at the top level, and a closure is a record of code and captured values.
    closed_spine extends super::spine;

    Term -= LetFun, Apply;
}
