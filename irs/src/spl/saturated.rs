//! The last IR before `core`.

nanopass::language! {
    /// Every call has exactly as many arguments as its function or closure takes.
    saturated extends super::explicit;

    Expr -= Instantiate, Call;
}
