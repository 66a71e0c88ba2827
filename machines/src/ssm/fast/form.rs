//! The shapes of fused operations.
//!
//! An operation is up to two pushes, then an action, then a sink that disposes of the top word:
//! `lds -1; ldc 2; lt; brt L` is two pushes, `Binary(Lt)` and `Branch`. Every row of [`PUSHES`] goes
//! with every row of [`TAILS`], and the compiler specialises the executor for each such form. To
//! fuse something new, add a row, and raise the count in `execute::handler`.

use splc_irs::ssm::Opcode::{self, *};

use self::Action::*;
use self::Sink::*;
use self::Source::*;
use self::Words::*;

/// Where a pushed word comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// Nothing is pushed.
    Absent,
    /// The operand itself.
    Constant,
    /// The stack word, local or register that the operand names.
    FromSlot,
}

/// The work in the middle of an operation. `argument` and `target` are fields of the operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Nothing,
    Binary(Opcode),
    Negate,
    Complement,
    /// Adds `argument` to the top word.
    Offset,
    /// Pops an address, and pushes the words found `argument` past it.
    Load(Words),
    /// Pops an address, and moves the top words to `argument` past it.
    Store(Words),
    /// Moves the top words to the heap, and pushes the address of the last.
    Allocate(Words),
    /// Copies words from the slot `argument` to the slot `target`.
    Move(Words),
    /// Exchanges the slots `argument` and `target`.
    Swap,
    /// Sets the slot `target` to `argument` past the block's first SP.
    Point,
}

/// How many words an action moves. The usual counts have forms of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Words {
    One,
    Two,
    Many,
}

impl Words {
    pub(super) fn of(count: u8) -> Words {
        match count {
            1 => One,
            2 => Two,
            _ => Many,
        }
    }
}

/// How an operation ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sink {
    /// Leaves the stack as it is.
    Keep,
    /// Pops into the slot `target`.
    PopToSlot,
    /// Pops a condition, and may leave for the address `target`.
    Branch,
    /// Leaves for the address `target`.
    Goto,
    /// Pops an address and leaves for it.
    Jump,
    /// Pops an address and leaves for it, unless it is `target`, where the block goes on.
    ExpectedJump,
    /// Replaces an address with the return address `target`, and leaves for it.
    Call,
    /// Pops SP, and leaves for the address `target`.
    PopToSp,
    /// Does `unlink`, and leaves for the address `target`.
    DropFrame,
    /// Does `unlink` and `ret`.
    DropFrameAndJump,
}

/// The ways an operation can start.
pub(super) const PUSHES: [[Source; 2]; 7] = [
    [Absent, Absent],
    [Constant, Absent],
    [FromSlot, Absent],
    [Constant, Constant],
    [Constant, FromSlot],
    [FromSlot, Constant],
    [FromSlot, FromSlot],
];

/// Lists each action with the sinks it can have besides [`Keep`].
macro_rules! tails {
    ($($action:expr => [$($sink:ident),*],)*) => {
        &[$(($action, Keep), $(($action, $sink),)*)*]
    };
}

/// The ways an operation can go on.
pub(super) const TAILS: &[(Action, Sink)] = tails! {
    Nothing => [PopToSlot, Branch, Goto, Jump, ExpectedJump, Call, PopToSp, DropFrame, DropFrameAndJump],
    Binary(Add) => [PopToSlot],
    Binary(Sub) => [PopToSlot],
    Binary(Mul) => [PopToSlot],
    Binary(Div) => [PopToSlot],
    Binary(Mod) => [PopToSlot, Branch],
    Binary(And) => [PopToSlot, Branch],
    Binary(Or) => [],
    Binary(Xor) => [PopToSlot],
    Binary(Lsl) => [],
    Binary(Lsr) => [],
    Binary(Rol) => [],
    Binary(Ror) => [],
    Binary(Eq) => [Branch],
    Binary(Ne) => [Branch],
    Binary(Lt) => [Branch],
    Binary(Gt) => [Branch],
    Binary(Le) => [Branch],
    Binary(Ge) => [Branch],
    Negate => [],
    Complement => [],
    Offset => [PopToSlot],
    Load(One) => [PopToSlot, Branch, Call],
    Load(Two) => [PopToSlot],
    Load(Many) => [],
    Store(One) => [],
    Store(Two) => [],
    Store(Many) => [],
    Allocate(One) => [],
    Allocate(Two) => [PopToSlot],
    Allocate(Many) => [],
    Move(One) => [],
    Move(Two) => [],
    Move(Many) => [],
    Swap => [],
    Point => [],
};

/// The shape of one operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Form {
    pub(super) pushes: [Source; 2],
    pub(super) action: Action,
    pub(super) sink: Sink,
}

impl Form {
    pub(super) const EMPTY: Form = Form { pushes: [Absent; 2], action: Nothing, sink: Keep };
}
