//! The IR in which the end of a block does nothing.

nanopass::language! {
    /// The side stack is pushed and popped by calls.
    slotless extends super::located;

    Statement -= Slot;
}
