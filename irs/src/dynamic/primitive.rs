//! The table of primitives.

use super::{Kind, Kinds};
use nanopass::{Diagnostic, Symbol, Syntax, Term};
use std::fmt;

/// An operation on values. It faults if an operand is of the wrong kind, or an index out of range.
/// Tests give `true` or `false`, and what only has an effect gives `false`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// `is-pair value`, and so on for every kind.
    Is(Kind),
    /// `make-pair fields...`: a new record, or a new tuple.
    Make(Kind),
    /// `pair-0 record`: a field of a record.
    Get(Kind, u32),
    /// `set-ref-0 record value`: changes a field of a mutable record.
    Set(Kind, u32),
    /// One of the others.
    Builtin(Builtin),
}

nanopass::keywords! {
    /// The primitives that are not about records.
    ///
    /// A *number* is an `integer` or a `double`. Arithmetic on two integers wraps to 31 bits. Any
    /// other is done on doubles, and *normalised*: a whole result that fits becomes an integer.
    pub enum Builtin {
        /// No operands.
        True = "true",
        /// No operands.
        False = "false",
        /// `a b`: whether they are the same integer, boolean or object. For two doubles, wides or
        /// strings with the same content, the answer is unspecified.
        Identical = "identical",
        /// `message`: faults with this string.
        Fail = "fail",

        /// `a b`, both numbers, as for all down to `greater-or-equal`.
        Add = "add",
        Subtract = "sub",
        Multiply = "mul",
        /// Always divides as doubles.
        Divide = "divide",
        Equal = "equal",
        Less = "less",
        LessOrEqual = "less-or-equal",
        Greater = "greater",
        GreaterOrEqual = "greater-or-equal",

        /// `a b`, both integers, as for all down to `shift-right`. Rounds down. Faults if `b` is 0.
        Quotient = "div",
        /// Has the sign of `b`. Faults if that is 0.
        Modulo = "mod",
        BitAnd = "bit-and",
        BitOr = "bit-or",
        BitXor = "bit-xor",
        /// Uses the low five bits of `b`.
        ShiftLeft = "shift-left",
        /// Uses the low five bits of `b`, and keeps the sign.
        ShiftRight = "shift-right",

        /// `number`: C's function, normalised, as for all down to `atan`.
        SquareRoot = "sqrt",
        Floor = "floor",
        Ceiling = "ceil",
        Exp = "exp",
        Log = "log",
        Sin = "sin",
        Cos = "cos",
        Tan = "tan",
        Asin = "asin",
        Acos = "acos",
        Atan = "atan",
        /// `y x`
        Atan2 = "atan2",
        /// `x y`
        Power = "pow",

        /// `number`: the same as a double, even if it is whole.
        ToDouble = "to-double",
        /// `double`: whether normalising it would give an integer.
        IsWhole = "is-whole",
        /// `double`: the integer that it is. It must be whole.
        ToInteger = "to-integer",
        /// `a b`, both doubles. No `double-` primitive normalises its result.
        DoubleAdd = "double-add",
        DoubleSubtract = "double-sub",
        DoubleMultiply = "double-mul",
        DoubleDivide = "double-div",
        /// `double`
        DoubleSquareRoot = "double-sqrt",
        /// `double`
        DoubleMagnitude = "double-abs",

        /// `a b`, each an integer or a wide, as for all `wide-` primitives. These compute on
        /// 32 bits as [`Binary`](crate::Binary) does, and give an integer whenever that fits.
        WideAdd = "wide-add",
        WideSubtract = "wide-sub",
        WideMultiply = "wide-mul",
        /// Rounds towards zero. Faults if `b` is 0.
        WideDivide = "wide-div",
        WideAnd = "wide-and",
        WideOr = "wide-or",
        WideShiftLeft = "wide-shl",
        WideShiftRight = "wide-shr",
        WideEqual = "wide-eq",
        WideLess = "wide-lt",
        WideLessOrEqual = "wide-le",
        WideGreater = "wide-gt",
        WideGreaterOrEqual = "wide-ge",

        /// `tuple`
        TupleLength = "tuple-length",
        /// `tuple index`
        TupleGet = "tuple-get",

        /// `length`: an array of zeros.
        NewArray = "new-array",
        /// `array`
        ArrayLength = "array-length",
        /// `array index`
        ArrayGet = "array-get",
        /// `array index value`
        ArraySet = "array-set",
        /// `array value`: adds an element at the end.
        ArrayPush = "array-push",
        /// `array`: removes the last element and gives it.
        ArrayPop = "array-pop",

        /// `length`: a string of zero bytes.
        NewString = "new-string",
        /// `string`
        StringLength = "string-length",
        /// `string index`: a byte.
        StringGet = "string-get",
        /// `string index integer`: stores the low eight bits.
        StringSet = "string-set",
        /// `target at source count`: copies the first `count` bytes of another string.
        StringCopy = "string-copy",
        /// `a b`: a new string of both.
        StringAppend = "string-append",
        /// `a b`: 0 if equal, else the difference of the first bytes that differ, or else -256 if
        /// `a` is shorter and 256 if `b` is.
        StringCompare = "string-compare",
        /// `value`: an integer or a wide in decimal, or a double as C's `%g` writes it.
        NumberText = "number-text",
        /// `string`: the number nearest to a text like `-1.5e3`, normalised, or else NaN.
        ParseNumber = "parse-number",
        /// `key key string count`: the low 28 bits of SipHash-2-4 of the first `count` bytes. Each
        /// half of the key is an integer, or `false` for `0xdeadbeefdeadbeef`.
        SipHash = "sip-hash",

        /// `path mode`: a handle, or -1. Mode 0 reads, 1 writes from empty and 2 appends.
        /// The handles 0, 1 and 2 are standard input, output and error.
        Open = "open",
        /// `handle`: whether it succeeded.
        Close = "close",
        /// `handle`: whether it succeeded.
        Flush = "flush",
        /// `handle string`: whether it succeeded.
        Write = "write",
        /// `handle`: a byte, or -1 at the end, or -2 on failure.
        ReadByte = "read-byte",
        /// `index`: a word of the command line, from 0, or `false` after the last.
        Argument = "argument",
        /// `name`: the value of an environment variable, or `false`.
        Variable = "variable",
    }
}

impl Primitive {
    /// The primitive that is written as `keyword`.
    pub fn from_keyword(keyword: &str) -> Option<Primitive> {
        let kind_after = |prefix| Kind::from_keyword(keyword.strip_prefix(prefix)?);
        let field = |text: &str| {
            let (kind, index) = text.split_once('-')?;
            let (kind, index) = (Kind::from_keyword(kind)?, index.parse().ok()?);
            (index < kind.fields()?).then_some((kind, index))
        };
        let can_be_made = |kind: &Kind| *kind == Kind::Tuple || kind.fields().is_some();
        let changed = keyword.strip_prefix("set-").and_then(field);
        let changed = changed.filter(|(kind, _)| kind.is_mutable());
        (Builtin::from_keyword(keyword).map(Primitive::Builtin))
            .or_else(|| kind_after("is-").map(Primitive::Is))
            .or_else(|| kind_after("make-").filter(can_be_made).map(Primitive::Make))
            .or_else(|| field(keyword).map(|(kind, index)| Primitive::Get(kind, index)))
            .or_else(|| changed.map(|(kind, index)| Primitive::Set(kind, index)))
    }

    /// Whether it can take this many operands.
    pub fn takes(self, operands: usize) -> bool {
        match self {
            Primitive::Make(Kind::Tuple) => true,
            Primitive::Make(kind) => kind.fields().is_some_and(|count| count as usize == operands),
            Primitive::Is(_) | Primitive::Get(..) => operands == 1,
            Primitive::Set(..) => operands == 2,
            Primitive::Builtin(builtin) => operands == builtin.signature().0.len(),
        }
    }

    /// [`Self::takes`], for a verifier.
    pub(crate) fn check_operands(self, count: usize) -> Result<(), String> {
        if self.takes(count) {
            Ok(())
        } else {
            Err(format!("`{self}` cannot take {count} operands"))
        }
    }

    /// What the operand at `position` must be. Operands are checked in order, before all else.
    pub fn expects(self, position: usize) -> Kinds {
        match self {
            Primitive::Get(kind, _) | Primitive::Set(kind, _) if position == 0 => Kinds::of(kind),
            Primitive::Builtin(builtin) => builtin.signature().0[position],
            _ => Kinds::ANY,
        }
    }

    /// What it can give, whatever the operands.
    pub fn gives(self) -> Kinds {
        match self {
            Primitive::Is(_) => Kinds::of(Kind::Boolean),
            Primitive::Make(kind) => Kinds::of(kind),
            Primitive::Get(..) => Kinds::ANY,
            Primitive::Set(..) => Kinds::FALSE,
            Primitive::Builtin(builtin) => builtin.signature().1,
        }
    }
}

impl Builtin {
    /// The kinds of the operands, and of the result.
    fn signature(self) -> (&'static [Kinds], Kinds) {
        use Builtin::*;
        const ANY: Kinds = Kinds::ANY;
        const ARRAY: Kinds = Kinds::of(Kind::Array);
        const BOOLEAN: Kinds = Kinds::of(Kind::Boolean);
        const DOUBLE: Kinds = Kinds::DOUBLE;
        const INTEGER: Kinds = Kinds::INTEGER;
        const KEY: Kinds = INTEGER.or(Kinds::FALSE);
        const NUMBER: Kinds = Kinds::NUMBER;
        const NUMERIC: Kinds = NUMBER.or(WORD);
        const STRING: Kinds = Kinds::of(Kind::String);
        const TUPLE: Kinds = Kinds::of(Kind::Tuple);
        const WORD: Kinds = Kinds::WORD;
        match self {
            True => (&[], Kinds::TRUE),
            False => (&[], Kinds::FALSE),
            Identical => (&[ANY, ANY], BOOLEAN),
            Fail => (&[STRING], Kinds::NONE),
            Add | Subtract | Multiply | Divide | Atan2 | Power => (&[NUMBER, NUMBER], NUMBER),
            Equal | Less | LessOrEqual | Greater | GreaterOrEqual => (&[NUMBER, NUMBER], BOOLEAN),
            Quotient | Modulo | BitAnd | BitOr | BitXor => (&[INTEGER, INTEGER], INTEGER),
            ShiftLeft | ShiftRight => (&[INTEGER, INTEGER], INTEGER),
            SquareRoot | Floor | Ceiling | Exp | Log => (&[NUMBER], NUMBER),
            Sin | Cos | Tan | Asin | Acos | Atan => (&[NUMBER], NUMBER),
            ToDouble => (&[NUMBER], DOUBLE),
            IsWhole => (&[DOUBLE], BOOLEAN),
            ToInteger => (&[DOUBLE], INTEGER),
            DoubleAdd | DoubleSubtract | DoubleMultiply | DoubleDivide => {
                (&[DOUBLE, DOUBLE], DOUBLE)
            }
            DoubleSquareRoot | DoubleMagnitude => (&[DOUBLE], DOUBLE),
            WideAdd | WideSubtract | WideMultiply | WideDivide | WideAnd => (&[WORD, WORD], WORD),
            WideOr | WideShiftLeft | WideShiftRight => (&[WORD, WORD], WORD),
            WideEqual | WideLess | WideLessOrEqual | WideGreater => (&[WORD, WORD], BOOLEAN),
            WideGreaterOrEqual => (&[WORD, WORD], BOOLEAN),
            TupleLength => (&[TUPLE], INTEGER),
            TupleGet => (&[TUPLE, INTEGER], ANY),
            NewArray => (&[INTEGER], ARRAY),
            ArrayLength => (&[ARRAY], INTEGER),
            ArrayGet => (&[ARRAY, INTEGER], ANY),
            ArraySet => (&[ARRAY, INTEGER, ANY], Kinds::FALSE),
            ArrayPush => (&[ARRAY, ANY], Kinds::FALSE),
            ArrayPop => (&[ARRAY], ANY),
            NewString => (&[INTEGER], STRING),
            StringLength => (&[STRING], INTEGER),
            StringGet => (&[STRING, INTEGER], INTEGER),
            StringSet => (&[STRING, INTEGER, INTEGER], Kinds::FALSE),
            StringCopy => (&[STRING, INTEGER, STRING, INTEGER], Kinds::FALSE),
            StringAppend => (&[STRING, STRING], STRING),
            StringCompare => (&[STRING, STRING], INTEGER),
            NumberText => (&[NUMERIC], STRING),
            ParseNumber => (&[STRING], NUMBER),
            SipHash => (&[KEY, KEY, STRING, INTEGER], INTEGER),
            Open => (&[STRING, INTEGER], INTEGER),
            Close | Flush => (&[INTEGER], BOOLEAN),
            Write => (&[INTEGER, STRING], BOOLEAN),
            ReadByte => (&[INTEGER], INTEGER),
            Argument => (&[INTEGER], STRING.or(Kinds::FALSE)),
            Variable => (&[STRING], STRING.or(Kinds::FALSE)),
        }
    }
}

impl From<Builtin> for Primitive {
    fn from(builtin: Builtin) -> Primitive {
        Primitive::Builtin(builtin)
    }
}

impl fmt::Display for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Primitive::Is(kind) => write!(f, "is-{kind}"),
            Primitive::Make(kind) => write!(f, "make-{kind}"),
            Primitive::Get(kind, index) => write!(f, "{kind}-{index}"),
            Primitive::Set(kind, index) => write!(f, "set-{kind}-{index}"),
            Primitive::Builtin(builtin) => builtin.fmt(f),
        }
    }
}

impl Syntax for Primitive {
    fn to_term(&self) -> Term {
        Symbol::from(self.to_string()).to_term()
    }

    fn from_term(term: &Term) -> Result<Primitive, Diagnostic> {
        let primitive = Primitive::from_keyword(Symbol::from_term(term)?.as_str());
        primitive.ok_or_else(|| Diagnostic::error(term.span, "expected a primitive"))
    }
}
