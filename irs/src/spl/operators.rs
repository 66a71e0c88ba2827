//! The operators of the SPL family.

use crate::Binary;

nanopass::keywords! {
    /// An operator between two operands. `:` has a form of its own, which keeps a chain flat.
    pub enum Infix {
        Or = "||",
        And = "&&",
        Equal = "==",
        NotEqual = "!=",
        Less = "<",
        LessOrEqual = "<=",
        Greater = ">",
        GreaterOrEqual = ">=",
        Add = "+",
        Subtract = "-",
        Multiply = "*",
        Divide = "/",
        Remainder = "%",
        Power = "^",
        BitOr = "|",
        BitAnd = "&",
        ShiftLeft = "<<",
        ShiftRight = ">>",
        /// A pointer plus a number of words.
        Advance = "&+",
        /// A pointer minus a number of words.
        Retreat = "&-",
        /// The number of words between two pointers.
        Distance = "&-&",
    }
}

nanopass::keywords! {
    /// An operator before its operand.
    pub enum Prefix { Not = "!", Negate = "-", AddressOf = "&", Dereference = "*" }
}

nanopass::keywords! {
    /// One half of a list cell or a tuple.
    pub enum Field { Head = "hd", Tail = "tl", First = "fst", Second = "snd" }
}

impl Field {
    /// Its position in the record.
    pub fn index(self) -> u32 {
        matches!(self, Field::Tail | Field::Second).into()
    }

    /// Whether it is part of a list, which may be empty.
    pub fn is_of_list(self) -> bool {
        matches!(self, Field::Head | Field::Tail)
    }
}

nanopass::keywords! {
    /// An operation whose code depends on a type.
    pub enum Method {
        /// Prints a value that stands alone.
        Print = "print",
        /// Prints a value that is part of a list or a tuple.
        Show = "show",
        /// Prints a list of such values, which is special if they are characters.
        PrintList = "print-list",
        /// Shows a list of such values.
        ShowList = "show-list",
        Equal = "==",
        NotEqual = "!=",
        Less = "<",
        LessOrEqual = "<=",
        Greater = ">",
        GreaterOrEqual = ">=",
    }
}

impl Method {
    /// What it does to two integers, if it is a comparison.
    pub fn comparison(self) -> Option<Binary> {
        match self {
            Method::Print | Method::Show | Method::PrintList | Method::ShowList => None,
            Method::Equal => Some(Binary::Equal),
            Method::NotEqual => Some(Binary::NotEqual),
            Method::Less => Some(Binary::Less),
            Method::LessOrEqual => Some(Binary::LessOrEqual),
            Method::Greater => Some(Binary::Greater),
            Method::GreaterOrEqual => Some(Binary::GreaterOrEqual),
        }
    }

    /// How many operands it takes.
    pub fn arity(self) -> usize {
        if self.comparison().is_some() { 2 } else { 1 }
    }
}
