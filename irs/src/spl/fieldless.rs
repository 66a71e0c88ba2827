//! The IR without `.hd`, `.tl`, `.fst` and `.snd`.

nanopass::language! {
    /// Fields are loaded and stored by primitives, after a check that the record exists.
    fieldless extends super::cells;

    Place -= FieldPlace;
    Expr -= Select, FieldAddress;
}
