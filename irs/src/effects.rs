use std::ops::BitOr;

/// What an operation does besides computing its result. It decides what may be moved or dropped.
///
/// Running out of memory or stack is not an effect: a pass may change how much a program needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects(u8);

impl Effects {
    /// The result depends on the operands alone, and can be computed anywhere.
    pub const PURE: Effects = Effects(0);
    /// It relies on an earlier test or check, such as that a list is not empty.
    pub const GUARDED: Effects = Effects(1);
    /// It gives a new record each time.
    pub const ALLOCATES: Effects = Effects(1 << 1);
    /// The result depends on something that can change.
    pub const READS: Effects = Effects(1 << 2);
    /// It changes memory or a global.
    pub const WRITES: Effects = Effects(1 << 3);
    /// It may end the program, or never finish.
    pub const FAULTS: Effects = Effects(1 << 4);
    /// It does input or output.
    pub const IO: Effects = Effects(1 << 5);
    /// It may do all of these.
    pub const ANY: Effects = Effects((1 << 6) - 1);

    /// Whether this has any of the effects in `other`.
    pub fn intersects(self, other: Effects) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the same operands give the same result at any later point, and nothing else happens.
    pub fn is_repeatable(self) -> bool {
        self == Effects::PURE || self == Effects::GUARDED
    }

    /// Whether the operation can be left out if its result is not used.
    pub fn is_removable(self) -> bool {
        !self.intersects(Effects::WRITES | Effects::FAULTS | Effects::IO)
    }

    /// Whether two neighbouring operations, neither of which uses the other, can change places.
    pub fn commutes_with(self, other: Effects) -> bool {
        let observable = Effects::FAULTS | Effects::IO;
        let disturbs = |one: Effects, other: Effects| {
            (one.intersects(Effects::WRITES) && other.intersects(Effects::READS | Effects::WRITES))
                || (one.intersects(observable) && other.intersects(observable))
                || (one.intersects(Effects::FAULTS) && other.intersects(Effects::GUARDED))
        };
        !disturbs(self, other) && !disturbs(other, self)
    }
}

impl BitOr for Effects {
    type Output = Effects;

    fn bitor(self, other: Effects) -> Effects {
        Effects(self.0 | other.0)
    }
}
