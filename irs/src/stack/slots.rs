//! The IR of stack frames.

nanopass::language! {
    /// Words live in a frame, which grows and shrinks, and on top of which operands are pushed.
    ///
    /// At first a frame holds the arguments, and above them the return address.
    slots extends super::trees;
    verify with super::verify::slots;
    run with super::interpret_slots::interpret;

    use crate::stack::Place;

    /// Statements that always run together.
    struct Block {
        label: Label,
        /// A guess at how often it runs, where 64 is once for each call.
        #[labelled] weight: u32,
        /// How many slots the frame has whenever the block is entered.
        #[labelled] height: u32,
        statements: Vec<Statement>,
        exit: Exit,
    }

    Statement -= Assign;
    Statement +=
        /// Adds a slot that holds the value.
        Push { value: Expr },
        /// Removes the top slot, and puts its word in a place.
        Pop { place: Place },
        /// Removes slots, or adds slots that hold nothing yet.
        Resize { #[labelled] height: u32 };

    Expr +=
        #[bare] Local { place: Place },
        /// A slot that already lies where its operator expects it, and so is used up, not copied.
        Take { slot: u32 };
}
