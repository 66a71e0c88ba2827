//! Operations on doubles.

nanopass::keywords! {
    /// An operation on doubles, each of which is a record that never changes: see
    /// [`layout`](crate::dynamic::layout). Which record holds a double cannot be observed, so a back
    /// end may keep one in a register instead. The host knows these by their position here.
    #[non_exhaustive]
    pub enum Real {
        /// `left, right`, as for all down to `real-le`.
        Add = "real-add",
        Subtract = "real-sub",
        Multiply = "real-mul",
        Divide = "real-div",
        Atan2 = "real-atan2",
        Power = "real-pow",
        /// Gives a truth, as do the next two.
        Equal = "real-eq",
        Less = "real-lt",
        LessOrEqual = "real-le",
        /// `double`: the word towards zero from it, or the nearest word, or 0 for NaN.
        ToWord = "real-to-word",
        /// `word`
        FromWord = "real-from-word",
        /// `string`: the nearest double, or NaN.
        Parse = "real-parse",
        /// `double`, as for all that follow.
        SquareRoot = "real-sqrt",
        Magnitude = "real-abs",
        Floor = "real-floor",
        Ceiling = "real-ceil",
        Exp = "real-exp",
        Log = "real-log",
        Sin = "real-sin",
        Cos = "real-cos",
        Tan = "real-tan",
        Asin = "real-asin",
        Acos = "real-acos",
        Atan = "real-atan",
        /// The same double. This shows a back end that a value is one.
        Unbox = "real-unbox",
        /// The same double, where a back end has to make a record of it.
        Box = "real-box",
    }
}

impl Real {
    /// How many operands it takes.
    pub fn arity(self) -> usize {
        if self <= Real::LessOrEqual { 2 } else { 1 }
    }

    /// Whether its operands are doubles.
    pub fn takes_doubles(self) -> bool {
        !matches!(self, Real::FromWord | Real::Parse)
    }

    /// Whether its result is a double.
    pub fn gives_double(self) -> bool {
        !matches!(self, Real::Equal | Real::Less | Real::LessOrEqual | Real::ToWord)
    }

    /// Whether a native back end keeps its result in a register, as a double.
    pub fn gives_bare_double(self) -> bool {
        self.gives_double() && self != Real::Box
    }

    /// Whether every processor can do it without the host.
    pub fn is_basic(self) -> bool {
        let is_rare = matches!(self, Real::Atan2 | Real::Power | Real::Parse);
        !is_rare && !(Real::Floor..=Real::Atan).contains(&self)
    }

    /// The result, given as a double even if it is a word. One that converts gets its operand
    /// converted already, and one that takes a single operand ignores `right`.
    pub(crate) fn apply(self, left: f64, right: f64) -> f64 {
        let truth = |holds| f64::from(crate::truth(holds));
        match self {
            Real::Add => left + right,
            Real::Subtract => left - right,
            Real::Multiply => left * right,
            Real::Divide => left / right,
            Real::Atan2 => left.atan2(right),
            Real::Power => left.powf(right),
            Real::Equal => truth(left == right),
            Real::Less => truth(left < right),
            Real::LessOrEqual => truth(left <= right),
            Real::SquareRoot => left.sqrt(),
            Real::Magnitude => left.abs(),
            Real::Floor => left.floor(),
            Real::Ceiling => left.ceil(),
            Real::Exp => left.exp(),
            Real::Log => left.ln(),
            Real::Sin => left.sin(),
            Real::Cos => left.cos(),
            Real::Tan => left.tan(),
            Real::Asin => left.asin(),
            Real::Acos => left.acos(),
            Real::Atan => left.atan(),
            Real::ToWord | Real::FromWord | Real::Parse | Real::Unbox | Real::Box => left,
        }
    }
}
