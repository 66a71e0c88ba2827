nanopass::keywords! {
    /// A built-in operation.
    pub enum Primitive {
        Add = "+", Subtract = "-", Multiply = "*", Quotient = "quotient", Remainder = "remainder",
        Equal = "=", Less = "<", Greater = ">", LessOrEqual = "<=", GreaterOrEqual = ">=",
        Cons = "cons", Car = "car", Cdr = "cdr", IsPair = "pair?", IsNull = "null?", IsSame = "eq?",
        Box = "box", Unbox = "unbox", SetBox = "set-box!",
        Display = "display", Newline = "newline", Print = "print",
    }
}

impl Primitive {
    /// How many operands it takes.
    pub fn arity(self) -> usize {
        use Primitive::*;
        match self {
            Newline => 0,
            Car | Cdr | IsPair | IsNull | Box | Unbox | Display | Print => 1,
            _ => 2,
        }
    }
}
