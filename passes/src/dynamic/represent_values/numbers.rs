//! Arithmetic. Integers are dealt with in line, and a mixture with doubles in a routine.

use super::checks::{Steps, Value};
use super::words::Word;
use super::{Lowered, Lowerer};
use splc_irs::dynamic::Builtin::{self, *};
use splc_irs::dynamic::fault::expected;
use splc_irs::dynamic::{Kind, Kinds, layout};
use splc_irs::middle::core::Expr;
use splc_irs::{Binary, Operation, Real, TRUE};

/// What a routine gives if an operand is no number. It is neither a value nor a truth.
const REFUSED: i32 = 1;

impl Lowerer<'_> {
    /// The primitives from `add` to `greater-or-equal`, but for `divide`. This checks the operands.
    pub(super) fn generic(
        &mut self,
        builtin: Builtin,
        [left, right]: [&Value; 2],
        steps: &mut Steps,
    ) -> Option<Lowered> {
        let (a, b) = (&left.word, &right.word);
        let (on_integers, real, lowered): (_, _, fn(_) -> _) = match builtin {
            Add => (a + b, Real::Add, Lowered::Value),
            Subtract => (a - b, Real::Subtract, Lowered::Value),
            Multiply if b.constant().is_some() => (a * (b >> 1), Real::Multiply, Lowered::Value),
            Multiply => ((a >> 1) * b, Real::Multiply, Lowered::Value),
            Equal => (a.equals(b), Real::Equal, Lowered::Test),
            Less => (a.binary(Binary::Less, b), Real::Less, Lowered::Test),
            LessOrEqual => (a.binary(Binary::LessOrEqual, b), Real::LessOrEqual, Lowered::Test),
            Greater => return self.generic(Less, [right, left], steps),
            GreaterOrEqual => return self.generic(LessOrEqual, [right, left], steps),
            _ => return None,
        };
        let (kinds, message) = (left.kinds.or(right.kinds), expected(Kinds::NUMBER));
        let doubtful = [left, right].into_iter().filter(|it| !it.kinds.within(Kinds::INTEGER));
        let tags = doubtful.map(|it| it.word.clone()).reduce(|one, other| one | other);
        let are_integers = tags.map_or(TRUE.into(), |tags| (tags & 1).equals(0));
        Some(lowered(if !kinds.meets(Kinds::DOUBLE) {
            steps.require(are_integers, &message);
            on_integers
        } else if kinds == Kinds::DOUBLE && !real.gives_double() {
            Word::apply(real, [a.clone(), b.clone()])
        } else {
            let mut mixed = Steps::default();
            let result = mixed.bind(self.mixed(real).call([a.clone(), b.clone()]));
            if !kinds.within(Kinds::NUMBER) {
                mixed.require(result.differs_from(REFUSED), &message);
            }
            are_integers.choose(on_integers, mixed.then(result))
        }))
    }

    /// The routine that does `real` on any two values.
    fn mixed(&mut self, real: Real) -> Word {
        let name = self.make_up(
            format!("{}{real}", splc_irs::words::SLOW_PREFIX),
            vec!["left".into(), "right".into()],
            |_, parameters| {
                let mut steps = Steps::default();
                let doubles = [0, 1].map(|position| {
                    let operand = Value { word: parameters[position].clone(), kinds: Kinds::ANY };
                    let is_double = operand.word.field(0).equals(layout::DOUBLE);
                    let refusal = Word(Expr::return_(Expr::word(REFUSED)));
                    let unboxed =
                        is_double.choose(to_double(&operand.among(Kinds::DOUBLE)), refusal);
                    steps.bind(
                        operand
                            .is_object()
                            .choose(unboxed, to_double(&operand.among(Kinds::INTEGER))),
                    )
                });
                let result = Word::apply(real, doubles);
                let result =
                    if real.gives_double() { normalised(result, &mut steps) } else { result };
                steps.then(result)
            },
        );
        Word(Expr::address(name))
    }
}

/// The other primitives on numbers, whose operands have been checked.
pub(super) fn compute(builtin: Builtin, operands: &[Value], steps: &mut Steps) -> Option<Lowered> {
    let (a, b) = (&operands.first()?.word, &operands.last()?.word);
    let raw = |real| Word::apply(real, operands.iter().map(|it| it.word.clone()));
    Some(Lowered::Value(match builtin {
        Quotient | Modulo => floored(builtin, a, b, steps),
        BitAnd => a & b,
        BitOr => a | b,
        BitXor => a ^ b,
        ShiftLeft => a << (b >> 1),
        ShiftRight => (a >> (b >> 1)) & -2,
        ToDouble => to_double(&operands[0]),
        IsWhole => return Some(Lowered::Test(is_exactly(&to_integer(a), a))),
        ToInteger => to_integer(a),
        DoubleAdd => raw(Real::Add),
        DoubleSubtract => raw(Real::Subtract),
        DoubleMultiply => raw(Real::Multiply),
        DoubleDivide => raw(Real::Divide),
        DoubleSquareRoot => raw(Real::SquareRoot),
        DoubleMagnitude => raw(Real::Magnitude),
        ParseNumber => normalised(raw(Real::Parse), steps),
        Floor | Ceiling if operands[0].kinds.within(Kinds::INTEGER) => a.clone(),
        _ => match function_of(builtin) {
            Some(real) => normalised(Word::apply(real, operands.iter().map(to_double)), steps),
            None => return wide(builtin, operands, steps),
        },
    }))
}

fn function_of(builtin: Builtin) -> Option<Real> {
    Some(match builtin {
        Divide => Real::Divide,
        SquareRoot => Real::SquareRoot,
        Floor => Real::Floor,
        Ceiling => Real::Ceiling,
        Exp => Real::Exp,
        Log => Real::Log,
        Sin => Real::Sin,
        Cos => Real::Cos,
        Tan => Real::Tan,
        Asin => Real::Asin,
        Acos => Real::Acos,
        Atan => Real::Atan,
        Atan2 => Real::Atan2,
        Power => Real::Power,
        _ => return None,
    })
}

/// Division that rounds down. The machine's rounds towards zero.
fn floored(builtin: Builtin, a: &Word, b: &Word, steps: &mut Steps) -> Word {
    let positive = b.constant().filter(|&divisor| divisor > 0);
    if let Some(divisor) = positive.filter(|divisor| divisor.count_ones() == 1) {
        return if builtin == Modulo {
            a & (divisor - 1)
        } else {
            (a >> divisor.ilog2().cast_signed()) << 1
        };
    }
    let quotient = steps.bind(a / b);
    let remainder = steps.bind(a - &quotient * b);
    // All ones if the quotient was rounded up.
    let excess = match positive {
        Some(_) => &remainder >> 31,
        None => remainder.differs_from(0) & ((&remainder ^ b) >> 31),
    };
    if builtin == Modulo { remainder + (excess & b) } else { (quotient + excess) << 1 }
}

fn wide(builtin: Builtin, operands: &[Value], steps: &mut Steps) -> Option<Lowered> {
    let operator = match builtin {
        WideAdd => Binary::Add,
        WideSubtract => Binary::Subtract,
        WideMultiply => Binary::Multiply,
        WideDivide => Binary::Divide,
        WideAnd => Binary::And,
        WideOr => Binary::Or,
        WideShiftLeft => Binary::ShiftLeft,
        WideShiftRight => Binary::ShiftRight,
        WideEqual => Binary::Equal,
        WideLess => Binary::Less,
        WideLessOrEqual => Binary::LessOrEqual,
        WideGreater => Binary::Greater,
        WideGreaterOrEqual => Binary::GreaterOrEqual,
        _ => return None,
    };
    let result = to_word(&operands[0]).binary(operator, to_word(&operands[1]));
    if operator.is_comparison() {
        return Some(Lowered::Test(result));
    }
    let result = steps.bind(result);
    let integer = steps.bind(&result << 1);
    let boxed =
        Word::apply(Operation::Allocate, [layout::header(Kind::Wide, 2).into(), result.clone()]);
    Some(Lowered::Value((&integer >> 1).equals(result).choose(integer, boxed)))
}

/// The 32 bits of an integer or a wide.
pub(super) fn to_word(number: &Value) -> Word {
    let bits = Word::apply(Operation::Bits, [number.word.clone(), (-1).into()]);
    number.is(Kinds::INTEGER).choose(&number.word >> 1, bits)
}

fn to_double(number: &Value) -> Word {
    let converted = Word::apply(Real::FromWord, [&number.word >> 1]);
    number.is(Kinds::INTEGER).choose(converted, Word::apply(Real::Unbox, [number.word.clone()]))
}

fn to_integer(double: &Word) -> Word {
    Word::apply(Real::ToWord, [double.clone()]) << 1
}

fn is_exactly(integer: &Word, double: &Word) -> Word {
    Word::apply(Real::Equal, [Word::apply(Real::FromWord, [integer >> 1]), double.clone()])
}

fn normalised(double: Word, steps: &mut Steps) -> Word {
    let double = steps.bind(double);
    let integer = steps.bind(to_integer(&double));
    is_exactly(&integer, &double).choose(integer, double)
}
