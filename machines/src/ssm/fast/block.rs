//! Translated code: blocks, their operations, and the slots those work on.

use super::execute::Handler;

/// A path through the program that is entered only at its start, and may be left at many points.
#[derive(Clone)]
pub(super) struct Block {
    /// The last always leaves the block.
    pub(super) operations: Box<[Operation]>,
    /// The steps of the whole path.
    pub(super) steps: u16,
    /// The address of each of those steps.
    pub(super) path: Box<[i32]>,
    /// The values of SP and MP for which every slot lies in memory, and every written one past the code.
    pub(super) sp: Bounds,
    pub(super) mp: Bounds,
}

/// A range of addresses, including both ends.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) lowest: i32,
    pub(super) highest: i32,
}

impl Bounds {
    pub(super) const ALL: Bounds = Bounds { lowest: i32::MIN, highest: i32::MAX };

    #[inline]
    pub(super) fn contain(self, address: i32) -> bool {
        self.lowest <= address && address <= self.highest
    }

    pub(super) fn narrow(&mut self, lowest: i32, highest: i32) {
        *self = Bounds { lowest: self.lowest.max(lowest), highest: self.highest.min(highest) };
    }
}

/// A few fused instructions. Their [form](super::form) says which fields count, and how.
#[derive(Clone, Copy)]
pub(super) struct Operation {
    /// The code for that form.
    pub(super) handler: Handler,
    /// Where SP points beforehand, as an index into the stack's window.
    pub(super) top: u16,
    pub(super) pushed: [Operand; 2],
    pub(super) argument: Operand,
    pub(super) target: Operand,
    /// How many words the action moves.
    pub(super) count: u8,
    /// Whether a branch leaves when its condition is zero, or when it is not.
    pub(super) leaves_on_zero: bool,
    /// The steps that the block has taken when the sink leaves it.
    pub(super) steps: u16,
    /// Where the stepper takes over if the operation meets a bad address or divisor.
    pub(super) retreat: Position,
}

const _: () = assert!(size_of::<Operation>() <= 40, "hot blocks should stay in the cache");

impl Operation {
    pub(super) fn new(handler: Handler, depth: i16) -> Operation {
        Operation {
            handler,
            top: (CENTRE + i32::from(depth)) as u16,
            pushed: [Operand(0); 2],
            argument: Operand(0),
            target: Operand(0),
            count: 0,
            leaves_on_zero: false,
            steps: 0,
            retreat: Position::default(),
        }
    }
}

/// A point between two instructions of a block.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub(super) pc: i32,
    /// SP, less what it was on entry.
    pub(super) depth: i16,
    /// The steps since entry.
    pub(super) steps: u16,
}

/// What a slot is counted from. Each base has a *window*: an array around it, so large that no
/// 16-bit index needs a bounds check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Base {
    /// SP on entry to the block.
    Stack,
    /// MP on entry to the block.
    Locals,
    /// Register 0.
    Registers,
}

/// The index of a base within its window.
pub(super) const CENTRE: i32 = 1 << 15;

/// A word at a fixed distance from a base.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) base: Base,
    pub(super) offset: i16,
}

/// A constant, or a [`Slot`] packed as its base above its index in the window.
#[derive(Clone, Copy)]
pub(super) struct Operand(pub(super) i32);

impl Operand {
    /// The slot one word further on.
    pub(super) fn next(self) -> Operand {
        Operand(self.0 + 1)
    }

    #[inline]
    pub(super) fn window(self) -> usize {
        (self.0 >> 16 & 3) as usize
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        usize::from(self.0 as u16)
    }
}

impl From<Slot> for Operand {
    fn from(slot: Slot) -> Operand {
        Operand((slot.base as i32) << 16 | (CENTRE + i32::from(slot.offset)))
    }
}
