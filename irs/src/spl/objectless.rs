//! The IR without objects.

nanopass::language! {
    /// An object is plain memory, and all that happens to it is a call. A function that gave one
    /// now takes the address to build it at, before its other arguments.
    objectless extends super::assigned;

    Statement +=
        /// Declares the address of some words on the side stack. They last to the end of the block.
        Slot { #[binds(outside)] name: Name, size: u32 };
    Expr -= Object, Construct, New;
}
