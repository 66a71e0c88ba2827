//! The IR without objects.

nanopass::language! {
    /// An object is plain memory, and all that happens to it is a call. A function that gave one
    /// now takes the address to build it at, before its other arguments.
    objectless extends super::assigned;
    verify with super::verify;
    run with super::interpret;

    Statement +=
        /// Declares the address of some words on the side stack. They last to the end of the block.
        Slot { name: Name, size: u32 };
    Expr -= Object, Construct, New;
}
