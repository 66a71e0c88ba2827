//! Arithmetic on numbers that are held as doubles, whatever their kind.

use nanopass::Name;
use splc_irs::dynamic::Builtin::{self, *};
use splc_irs::dynamic::kinded::Expr;
use splc_irs::dynamic::numbers::INTEGERS;
use splc_irs::dynamic::{Double, Kind, Kinds, Primitive};

/// A number that has not been normalised.
#[derive(Clone)]
pub(super) struct Real {
    /// Its value, as a double. This may be -0.0, which stands for 0.
    pub value: Name,
    /// Whether it is a double even if it is whole, as the constant `2.0` is. This has no effect.
    pub stays_double: Expr,
}

impl Real {
    /// Converts `number`, which can be repeated. It faults unless that is a number.
    pub(super) fn from_boxed(number: Expr, items: &mut Vec<Expr>) -> Real {
        let stays_double = match number.kinds() {
            kinds if kinds.within(Kinds::DOUBLE) => Expr::boolean(true),
            kinds if !kinds.meets(Kinds::DOUBLE) => Expr::boolean(false),
            _ => Expr::primitive(Primitive::Is(Kind::Double), vec![number.clone()]),
        };
        Real { value: declare(apply(ToDouble, [number]), items), stays_double }
    }

    /// The number itself.
    pub(super) fn boxed(&self) -> Expr {
        let normalised = Expr::if_(self.is_integer(), apply(ToInteger, [self.read()]), self.read());
        Expr::known(Kinds::NUMBER, normalised)
    }

    pub(super) fn read(&self) -> Expr {
        double(self.value)
    }

    fn is_integer(&self) -> Expr {
        Expr::if_(self.stays_double.clone(), Expr::boolean(false), apply(IsWhole, [self.read()]))
    }
}

/// `add`, `sub`, `mul`, `divide` or `sqrt`.
pub(super) fn compute(builtin: Builtin, operands: &[Real], items: &mut Vec<Expr>) -> Real {
    let result = match (builtin, operands) {
        (Add, [left, right]) => wrapping(Add, DoubleAdd, [left, right], items),
        (Subtract, [left, right]) => wrapping(Subtract, DoubleSubtract, [left, right], items),
        (Multiply, [left, right]) => wrapping(Multiply, DoubleMultiply, [left, right], items),
        // Adding zero turns -0.0 into 0.0, and only a divisor can tell them apart.
        (_, [left, right]) => {
            apply(DoubleDivide, [left.read(), apply(DoubleAdd, [right.read(), constant(0)])])
        }
        _ => apply(DoubleSquareRoot, [operands[0].read()]),
    };
    Real { value: declare(result, items), stays_double: Expr::boolean(false) }
}

/// Two integers give the same result as doubles do, unless that is too large for an integer.
fn wrapping(
    on_integers: Builtin,
    on_doubles: Builtin,
    operands: [&Real; 2],
    items: &mut Vec<Expr>,
) -> Expr {
    let exact = apply(on_doubles, operands.map(Real::read));
    if operands.iter().any(|it| it.stays_double == Expr::boolean(true)) {
        return exact;
    }
    let exact = declare(exact, items);
    let is_small = apply(Less, [apply(DoubleMagnitude, [double(exact)]), constant(INTEGERS.end)]);
    let are_integers =
        Expr::if_(operands[0].is_integer(), operands[1].is_integer(), Expr::boolean(false));
    let wrapped = apply(on_integers, operands.map(|it| apply(ToInteger, [it.read()])));
    let wrapped = apply(ToDouble, [Expr::known(Kinds::INTEGER, wrapped)]);
    Expr::if_(Expr::if_(is_small, Expr::boolean(false), are_integers), wrapped, double(exact))
}

pub(super) fn apply<const COUNT: usize>(builtin: Builtin, operands: [Expr; COUNT]) -> Expr {
    Expr::primitive(builtin.into(), operands.into())
}

pub(super) fn declare(value: Expr, items: &mut Vec<Expr>) -> Name {
    let name = Name::fresh("number");
    items.push(Expr::declare(name, value));
    name
}

pub(super) fn double(name: Name) -> Expr {
    Expr::known(Kinds::DOUBLE, Expr::local(name))
}

fn constant(value: i32) -> Expr {
    Expr::double(Double(value.into()))
}
