//! The IR in which lists and tuples are records.

nanopass::language! {
    /// A list cell or a tuple is allocated as a record of two fields.
    cells extends super::stringless;

    Expr -= Cons, Tuple;
}
