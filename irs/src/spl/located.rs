//! The IR in which no variable has an address.

nanopass::language! {
    /// What had its address taken is in an area, and is reached by `peek` and `poke`.
    located extends super::objectless;

    Place -= MemoryPlace;
    Expr -= LocalAddress, GlobalAddress, Load;
}
