//! Arithmetic on 32-bit words, exactly as the Simple Stack Machine does it.

/// The word that a comparison gives when it holds. Any word but [`FALSE`] passes a test.
pub const TRUE: i32 = -1;

/// The word that a comparison gives when it does not hold. It is also the empty list.
pub const FALSE: i32 = 0;

/// [`TRUE`] or [`FALSE`].
pub fn truth(holds: bool) -> i32 {
    if holds { TRUE } else { FALSE }
}

nanopass::keywords! {
    /// An operator on two words. Sums and products wrap, and comparisons are signed.
    pub enum Binary {
        Add = "add",
        Subtract = "sub",
        Multiply = "mul",
        /// Rounds towards zero. The least word divided by -1 is itself.
        Divide = "div",
        /// Has the sign of the dividend.
        Remainder = "rem",
        And = "and",
        Or = "or",
        Xor = "xor",
        /// Uses the low five bits of the count.
        ShiftLeft = "shl",
        /// Uses the low five bits of the count, and copies the sign bit.
        ShiftRight = "shr",
        Equal = "eq",
        NotEqual = "ne",
        Less = "lt",
        LessOrEqual = "le",
        Greater = "gt",
        GreaterOrEqual = "ge",
    }
}

nanopass::keywords! {
    /// An operator on one word.
    pub enum Unary {
        Negate = "neg",
        /// Flips every bit, so it also exchanges [`TRUE`] and [`FALSE`].
        Not = "not",
    }
}

impl Binary {
    /// The result, unless this divides by zero.
    pub fn apply(self, left: i32, right: i32) -> Option<i32> {
        Some(match self {
            Binary::Divide | Binary::Remainder if right == 0 => return None,
            Binary::Add => left.wrapping_add(right),
            Binary::Subtract => left.wrapping_sub(right),
            Binary::Multiply => left.wrapping_mul(right),
            Binary::Divide => left.wrapping_div(right),
            Binary::Remainder => left.wrapping_rem(right),
            Binary::And => left & right,
            Binary::Or => left | right,
            Binary::Xor => left ^ right,
            Binary::ShiftLeft => left.wrapping_shl(right.cast_unsigned()),
            Binary::ShiftRight => left.wrapping_shr(right.cast_unsigned()),
            Binary::Equal => truth(left == right),
            Binary::NotEqual => truth(left != right),
            Binary::Less => truth(left < right),
            Binary::LessOrEqual => truth(left <= right),
            Binary::Greater => truth(left > right),
            Binary::GreaterOrEqual => truth(left >= right),
        })
    }

    /// Whether the right operand is a divisor.
    pub fn divides(self) -> bool {
        matches!(self, Binary::Divide | Binary::Remainder)
    }

    /// The comparison that holds exactly when this one does not. Only comparisons have one.
    pub fn negated(self) -> Option<Binary> {
        match self {
            Binary::Equal => Some(Binary::NotEqual),
            Binary::NotEqual => Some(Binary::Equal),
            Binary::Less => Some(Binary::GreaterOrEqual),
            Binary::LessOrEqual => Some(Binary::Greater),
            Binary::Greater => Some(Binary::LessOrEqual),
            Binary::GreaterOrEqual => Some(Binary::Less),
            _ => None,
        }
    }

    /// Whether the result is always [`TRUE`] or [`FALSE`].
    pub fn is_comparison(self) -> bool {
        self.negated().is_some()
    }

    /// The operator that gives the same result with the operands exchanged, if there is one.
    pub fn mirrored(self) -> Option<Binary> {
        match self {
            Binary::Add | Binary::Multiply | Binary::And | Binary::Or | Binary::Xor => Some(self),
            Binary::Equal | Binary::NotEqual => Some(self),
            Binary::Less => Some(Binary::Greater),
            Binary::LessOrEqual => Some(Binary::GreaterOrEqual),
            Binary::Greater => Some(Binary::Less),
            Binary::GreaterOrEqual => Some(Binary::LessOrEqual),
            _ => None,
        }
    }
}

impl Unary {
    /// The result.
    pub fn apply(self, operand: i32) -> i32 {
        match self {
            Unary::Negate => operand.wrapping_neg(),
            Unary::Not => !operand,
        }
    }
}
