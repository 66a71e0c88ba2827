//! The IR without `.hd`, `.tl`, `.fst` and `.snd`.

nanopass::language! {
    /// Fields are loaded and stored by primitives, after a check that the record exists.
    fieldless extends super::cells;
    verify with super::verify;
    run with super::interpret;

    Place -= FieldPlace;
    Expr -= Select, FieldAddress;
}
