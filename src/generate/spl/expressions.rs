//! Expressions of a given type.

use super::Dialect;
use super::fragment::{Fragment, fill, joined, operation, text};
use super::generator::{Access, Generator, Weighted};
use super::types::{Type, witness};
use crate::generate::Feature;

/// Makes an expression of a type, with operands that nest at most so deep.
type Form = fn(&mut Generator, &Type, usize) -> Option<Fragment>;

const FORMS: Weighted<Form> = &[
    (25, Generator::variable),
    (20, Generator::call),
    (20, Generator::call_value),
    (8, Generator::construct),
    (35, Generator::arithmetic),
    (12, Generator::division),
    (4, Generator::power),
    (10, Generator::bitwise),
    (8, Generator::identity),
    (40, Generator::comparison),
    (20, Generator::connective),
    (10, Generator::emptiness),
    (3, Generator::selection),
    (4, Generator::let_in),
    (1, Generator::input),
];

const EDGES: [i32; 8] = [-1, 31, 32, 255, 65_536, 46_341, 1 << 30, -i32::MAX];
const DIVISORS: [i32; 12] = [2, 2, 4, 8, 3, 5, 7, 10, 1, -1, -2, i32::MIN];

/// In these, each `$` is the same operand.
#[rustfmt::skip]
const IDENTITIES: &[&str] = &[
    "$ * 0", "0 * $", "$ * 1", "0 - $", "$ + 1 - 1", "$ * 2 / 2", "$ * 4 % 4", "$ / 2 * 2", "$ - $",
    "$ + $", "$ * 3 + $ * 5", "$ * 7 - $ * 2", "$ / 4 * 4 + $ % 4", "$ * $", "5 - (3 - $)",
    "-(-$)", "-$ * 3", "$ * 0",
];
#[rustfmt::skip]
const BIT_IDENTITIES: &[&str] = &[
    "$ & 0", "$ & (-1)", "$ & $", "($ & 12) & 6", "$ | 0", "$ | (-1)", "$ | $", "($ | 1) | 4",
    "$ << 0", "$ >> 0", "($ << 1) >> 1", "($ << 16) << 16",
];
#[rustfmt::skip]
const TESTS: &[&str] = &[
    "$ == $", "$ < $ + 1", "$ - 1 <= $", "-$ == $", "$ % 2 == $ % 2", "$ + 3 == 2", "$ + 1 != 0",
    "$ - 2 == 0", "$ - 1 != 0", "$ + 2 == 0", "$ - 1 != 5", "$ + 1 > 0", "!($ < 0)", "!($ != 1)",
    "$ - $ / 2 == 0", "$ - $ % 4 != 0", "$ < $ + 1", "$ < $ + 1", "$ > $ - 1",
];
#[rustfmt::skip]
const NEGATED_TESTS: &[&str] = &[
    "($ == 0) == False", "($ != 1) == False", "($ < 0) == False", "($ <= 0) == False",
    "($ > 0) == False", "($ >= 0) == False",
];

impl Generator {
    /// An expression that has the type `type_` whatever its context. Only a function value relies on
    /// the context, which is always annotated.
    pub(super) fn expression(&mut self, type_: &Type, depth: usize) -> Fragment {
        self.frame.spend(1);
        let expression = match depth.checked_sub(1) {
            _ if matches!(type_, Type::Pointer(_)) => {
                self.pointer(type_).expect("a pointer is asked for only if there is one")
            }
            Some(depth) => loop {
                if let Some(expression) = self.random.weighted(FORMS)(self, type_, depth) {
                    break expression;
                }
            },
            None => {
                let variable = self.random.percent(75).then(|| self.variable(type_, 0)).flatten();
                variable.unwrap_or_else(|| self.fresh_value(type_, 0))
            }
        };
        expression.typed(type_)
    }

    /// An expression for a context that determines its type, so that it can be a bare `[]`.
    pub(super) fn expression_or_nil(&mut self, type_: &Type, depth: usize) -> Fragment {
        match type_ {
            Type::List(_) if self.random.percent(15) => text("[]"),
            _ => self.expression(type_, depth),
        }
    }

    pub(super) fn int(&mut self, depth: usize) -> Fragment {
        self.expression(&Type::Int, depth)
    }

    /// A test that is seldom a constant.
    pub(super) fn condition(&mut self) -> Fragment {
        if self.random.percent(20) {
            let operand = self.int(0);
            return self.simple_test(operand);
        }
        let depth = self.random.within(0..=1);
        let comparison = self.random.percent(50).then(|| self.comparison(&Type::Bool, depth));
        comparison.flatten().unwrap_or_else(|| self.expression(&Type::Bool, 2)).typed(&Type::Bool)
    }

    /// A test of one integer, which holds about as often as not.
    pub(super) fn simple_test(&mut self, operand: Fragment) -> Fragment {
        const TESTS: [&str; 7] =
            ["$ % 2 == 0", "$ % 2 != 0", "$ % 4 != 0", "$ % 3 == 1", "$ > 0", "$ < 3", "$ != 2"];
        operation(self.template(&TESTS), [operand]).typed(&Type::Bool)
    }

    /// One of `templates` that the program may use, whatever the sign of its operands.
    fn template(&mut self, templates: &[&'static str]) -> &'static str {
        let divides = self.needs(&[Feature::Division, Feature::NegativeDivision]).is_some();
        let wraps = self.has(Feature::Overflow);
        let suits = |it: &&str| {
            (divides || !it.contains(['/', '%']))
                && (wraps || !it.contains("<<") && !it.contains(">>"))
        };
        self.random.one_of(&Vec::from_iter(templates.iter().copied().filter(suits)))
    }

    /// A literal, or a value that is built on the spot. A list is not empty.
    pub(super) fn fresh_value(&mut self, type_: &Type, depth: usize) -> Fragment {
        let has_literals = self.has(Feature::Literals);
        match type_ {
            Type::Int => {
                let value = match self.random.within(0..=19) {
                    0..=2 if !self.has(Feature::Overflow) => self.random.within(10..=300) as i32,
                    0 => self.random.one_of(&[i32::MAX, i32::MIN]),
                    1 => self.random.one_of(&EDGES),
                    2 => self.random.word() as i32,
                    3..=5 => -(self.random.within(1..=20) as i32),
                    _ => self.random.within(0..=9) as i32,
                };
                self.number(value)
            }
            Type::Bool if self.dialect == Dialect::Splb => {
                text(self.random.one_of(&["true", "false"]))
            }
            Type::Bool => text(self.random.one_of(&["True", "False"])),
            Type::Char => {
                let last = if has_literals { "'\\n'" } else { "'z'" };
                text(self.random.one_of(&["'a'", "'b'", "'Z'", "'0'", "' '", last]))
            }
            Type::Variable(variable) => text(&witness(*variable)),
            Type::List(element)
                if has_literals && **element == Type::Char && self.random.percent(70) =>
            {
                operation(self.random.one_of(&["\"a\"", "\"ab\"", "\"nano pass\""]), [])
            }
            Type::List(element) if has_literals && self.random.percent(50) => {
                let elements = self.several(1..=3, |this| this.expression(element, depth));
                fill("[@]", [joined(elements, ", ")])
            }
            Type::List(element) => {
                let head = self.expression(element, depth);
                let ends = depth == 0 && self.random.percent(40);
                let tail = if ends { text("[]") } else { self.expression_or_nil(type_, depth) };
                operation("$ : $", [head, tail])
            }
            Type::Pair(first, second) => {
                fill("(@, @)", [self.expression(first, depth), self.expression(second, depth)])
            }
            Type::Function(..) => self.function_value(type_),
            Type::Object(class) => fill(&format!("{}(@)", class.name), [self.int(depth)]),
            Type::Void | Type::Pointer(_) => unreachable!("this type has no literals"),
        }
    }

    pub(super) fn number(&self, value: i32) -> Fragment {
        match value {
            i32::MIN if self.dialect != Dialect::Spl => operation("-2147483647 - 1", []),
            ..0 => operation(&value.to_string(), []),
            _ => text(&value.to_string()),
        }
    }

    fn variable(&mut self, type_: &Type, _depth: usize) -> Option<Fragment> {
        Some(self.place(|place| place.type_ == *type_)?.path)
    }

    fn construct(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        Some(self.fresh_value(type_, depth))
    }

    fn arithmetic(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        (*type_ == Type::Int).then(|| {
            match self.random.one_of(&["+", "+", "+", "-", "-", "*", "*", ""]) {
                "" => operation("-$", [self.int(depth)]),
                operator => {
                    operation(&format!("$ {operator} $"), [self.int(depth), self.int(depth)])
                }
            }
        })
    }

    fn division(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        (*type_ == Type::Int && self.has(Feature::Division)).then(|| {
            let divisor = match self.random.within(0..=9) {
                0 if self.may_fault => self.divisible_int(depth),
                0..=2 => operation("$ * 2 + 1", [self.divisible_int(depth)]),
                _ => {
                    let takes_any = self.needs(&[Feature::NegativeDivision, Feature::Overflow]);
                    let divisors = DIVISORS.into_iter().filter(|&it| it > 0 || takes_any.is_some());
                    let divisor = self.random.one_of(&Vec::from_iter(divisors));
                    self.number(divisor)
                }
            };
            operation(self.random.one_of(&["$ / $", "$ % $"]), [self.divisible_int(depth), divisor])
        })
    }

    pub(super) fn divisible_int(&mut self, depth: usize) -> Fragment {
        let value = self.int(depth);
        self.divisible(value)
    }

    fn power(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        (*type_ == Type::Int && self.has(Feature::Power)).then(|| {
            self.frame.spend(10);
            let exponent = match self.random.within(0..=9) {
                _ if self.needs(&[Feature::Division, Feature::Overflow]).is_none() => {
                    text(self.random.one_of(&["0", "1", "2", "3"]))
                }
                0 if self.may_fault => operation("$ % 40", [self.divisible_int(depth)]),
                0..=3 => operation("$ % 4 + 3", [self.divisible_int(depth)]),
                _ => text(self.random.one_of(&["0", "1", "2", "3", "5", "33"])),
            };
            operation("$ ^ $", [self.int(depth), exponent])
        })
    }

    fn bitwise(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        (*type_ == Type::Int && self.dialect == Dialect::AndSpl).then(|| {
            match self.template(&["$ & $", "$ | $", "$ << $", "$ >> $", "(Int) $"]) {
                cast @ "(Int) $" => operation(cast, [self.expression(&Type::Bool, depth)]),
                template => operation(template, [self.int(depth), self.int(depth)]),
            }
        })
    }

    fn identity(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        let operand = matches!(type_, Type::Int | Type::Bool).then(|| self.int(depth))?;
        // An identity must not lose or merge the effects of its operand.
        let operand = if self.has(Feature::EvaluationOrder) && self.random.percent(30) {
            fill("note(@)", [operand]).typed(&Type::Int)
        } else {
            operand
        };
        // Shrinking tells declarations apart by name, so a `let` must not be copied.
        (!operand.mentions("let")).then(|| self.identity_of(type_, operand))
    }

    /// One of the shapes that algebraic rewriting looks for, some of which it must leave alone.
    pub(super) fn identity_of(&mut self, type_: &Type, operand: Fragment) -> Fragment {
        let templates = match (type_, self.dialect) {
            (Type::Int, Dialect::AndSpl) if self.random.percent(40) => BIT_IDENTITIES,
            (Type::Int, _) => IDENTITIES,
            (_, Dialect::Spl | Dialect::AndSpl) if self.random.percent(30) => NEGATED_TESTS,
            _ => TESTS,
        };
        let template = self.template(templates);
        operation(template, vec![operand; template.matches('$').count()])
    }

    fn comparison(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        (*type_ == Type::Bool).then(|| {
            let operator = self.random.one_of(&["==", "!=", "<", "<=", ">", ">="]);
            let is_equality = matches!(operator, "==" | "!=");
            let takes_more = match self.dialect {
                Dialect::AndSpl => is_equality,
                dialect => dialect == Dialect::Spl,
            };
            let is_overloaded = self.has(Feature::Overloading);
            let place = self.place(|place| match &place.type_ {
                Type::Int => true,
                Type::Bool | Type::Char => takes_more && (is_equality || is_overloaded),
                other => takes_more && is_overloaded && other.is_data(),
            });
            let type_ = place.as_ref().map_or(Type::Int, |place| place.type_.clone());
            let left = match place {
                Some(place) if self.random.percent(60) => place.read(),
                _ => self.expression(&type_, depth),
            };
            operation(&format!("$ {operator} $"), [left, self.expression(&type_, depth)])
        })
    }

    fn connective(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        (*type_ == Type::Bool).then(|| match self.random.one_of(&["$ && $", "$ || $", "!$"]) {
            "!$" => operation("!$", [self.expression(type_, depth)]),
            template => {
                operation(template, [self.expression(type_, depth), self.expression(type_, depth)])
            }
        })
    }

    /// A test of a list, which in SPL may guard a look inside it.
    fn emptiness(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        let list = self.place(|place| *type_ == Type::Bool && place.is_list())?;
        let guards = self.dialect == Dialect::Spl && self.has(Feature::EvaluationOrder);
        if !guards || self.random.percent(40) {
            return Some(fill("isEmpty(@)", [list.path]));
        }
        let test = self.scoped(|this| {
            this.frame.places.extend(list.head_and_tail());
            this.comparison(type_, depth)
        })?;
        let template = self.random.one_of(&["!isEmpty(@) && $", "isEmpty(@) || $"]);
        Some(operation(template, [list.path, test]))
    }

    /// A field of something that is computed.
    fn selection(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        self.needs(&[Feature::Lists, Feature::Tuples]).filter(|()| type_.is_data())?;
        (self.has(Feature::Postfix) || self.dialect == Dialect::Splb).then_some(())?;
        let (wanted, other) = (type_.clone().into(), self.data_type(1).into());
        let (field, whole) = match self.random.within(0..=2) {
            0 => ("fst", self.expression(&Type::Pair(wanted, other), depth)),
            1 => ("snd", self.expression(&Type::Pair(other, wanted), depth)),
            _ if self.may_fault => ("hd", self.expression(&Type::List(wanted), depth)),
            _ => ("hd", self.fresh_value(&Type::List(wanted), depth)),
        };
        Some(match self.dialect {
            Dialect::Splb => operation(&format!("let it := @ in it.{field}"), [whole]),
            Dialect::Spl if self.random.percent(30) => fill(&format!("{field}(@)"), [whole]),
            _ => fill(&format!("$.{field}"), [whole]),
        })
    }

    fn let_in(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        (self.dialect == Dialect::Splb).then(|| {
            let (name, bound) = (self.fresh("v"), self.data_type(1));
            let value = self.expression(&bound, depth);
            let body = self.scoped(|this| {
                this.bind(&name, &bound, Access::ReadOnly);
                this.expression(type_, depth)
            });
            operation(&format!("let {name} := $ in @"), [value, body]).declaring(&name)
        })
    }

    fn input(&mut self, type_: &Type, _depth: usize) -> Option<Fragment> {
        self.needs(&[Feature::Input])?;
        match type_ {
            Type::Int => Some(text("readInt()")),
            Type::Char => Some(text("readChar()")),
            _ => None,
        }
    }
}
