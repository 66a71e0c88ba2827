//! Expressions of a given type.

use super::{Recipe, Scope, Type, name_in, type_in};

impl Scope {
    pub(super) fn expr(&self, recipe: &Recipe, type_: Type) -> String {
        if type_ == Type::Any {
            return match type_in(recipe) {
                Type::Any | Type::Cell => self.expr(recipe, Type::Integer),
                chosen => self.expr(recipe, chosen),
            };
        }
        if recipe.parts.is_empty() {
            return self.leaf(recipe, type_);
        }
        let part = |index, type_| self.expr(recipe.part(index), type_);
        let name = name_in(recipe);
        match recipe.form % 16 {
            0..=9 => self.operation(recipe, type_),
            10 => format!("(if {} {} {})", part(0, Type::Boolean), part(1, type_), part(2, type_)),
            11 => {
                let (test, body) = (part(1, Type::Boolean), self.body(recipe.part(0), type_));
                format!("(cond ({test} {body}) (true {}))", part(2, type_))
            }
            12 => {
                let bound = type_in(recipe.part(2));
                let body = self.with(name, bound).expr(recipe.part(0), type_);
                format!("(let (({name} {})) {body})", part(1, bound))
            }
            13 => format!("(begin {})", self.body(recipe, type_)),
            14 => format!(
                "(or (and {} {}) {})",
                part(1, Type::Boolean),
                part(0, type_),
                part(2, type_)
            ),
            _ => self.loop_(recipe, type_),
        }
    }

    fn loop_(&self, recipe: &Recipe, type_: Type) -> String {
        let name = name_in(recipe);
        let mut inner = self.with("turn", Type::Integer).with(name, type_);
        let (first, next) = (self.expr(recipe.part(1), type_), inner.expr(recipe.part(0), type_));
        let body = inner.statements(recipe.parts.get(2..).unwrap_or_default()).join(" ");
        let turns = recipe.form / 16 % 5;
        let (start, step, end) = match recipe.part(1).detail % 4 {
            0 | 1 => (0, "(+ turn 1)", format!("(>= turn {turns})")),
            2 => (turns, "(- turn 1)", "(<= turn 0)".to_owned()),
            _ => (1, "(+ turn 3)", format!("(> turn {})", 2 * turns)),
        };
        format!("(do ((turn {start} {step}) ({name} {first} {next})) ({end} {name}) {body})")
    }

    /// A variable or a constant.
    fn leaf(&self, recipe: &Recipe, type_: Type) -> String {
        let variables = self.0.iter().rev().filter(|&&(_, other)| other == type_);
        let names: Vec<&str> = variables.map(|&(name, _)| name).collect();
        let constants: &[&str] = match type_ {
            _ if !names.is_empty() && !recipe.form.is_multiple_of(4) => &names,
            Type::Integer | Type::Any => {
                &["0", "1", "2", "7", "(neg 3)", "'a'", "65_536", "1073741823", "1073741824"]
            }
            Type::Number => &["0.5", "3", "2.0", "1e9", "1073741823.5", "2.5e-7", "(neg 0.75)"],
            Type::Boolean => &["false", "true"],
            Type::Text => &[r#""""#, r#""a""#, r#""12""#, r#""two\twords""#, r#""é;)""#],
            Type::List => &["null", "(cons 1 null)"],
            Type::Tuple => &[r#"(tuple-2 0 "")"#],
            Type::Array => &["(array-new-filled 1 0)", "(array-new-filled 3 5)"],
            Type::Cell => &["(ref-new 0)"],
            Type::Function => &["neg", "square", "(lambda (x) x)"],
        };
        recipe.pick(constants).to_owned()
    }

    fn operation(&self, recipe: &Recipe, type_: Type) -> String {
        if type_ == Type::Function {
            let body = self.with(name_in(recipe), Type::Integer).body(recipe, Type::Integer);
            return format!("(lambda ({}) {body})", name_in(recipe));
        }
        let choices = operations(type_);
        let (template, operands) =
            choices[(usize::from(recipe.form) / 16 + usize::from(recipe.detail)) % choices.len()];
        let mut pieces = template.split('@');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (index, (&operand, piece)) in operands.iter().zip(pieces).enumerate() {
            text.extend([&self.expr(recipe.part(index), operand), piece]);
        }
        text
    }
}

/// The ways to compute a type without a fault. Each `@` stands for an operand.
fn operations(type_: Type) -> &'static [(&'static str, &'static [Type])] {
    use Type::*;
    match type_ {
        Integer | Any | Function => &[
            ("(+ @ @)", &[Integer, Integer]),
            ("(- @ @)", &[Integer, Integer]),
            ("(* @ @)", &[Integer, Integer]),
            ("(@ @)", &[Function, Integer]),
            ("(@ (@ @))", &[Function, Function, Integer]),
            ("(div @ (max 1 @))", &[Integer, Integer]),
            ("(mod @ (min (neg 1) @))", &[Integer, Integer]),
            ("(mod @ 8)", &[Integer]),
            ("(TRACE!!! \"at\" @)", &[Integer]),
            ("(str-len @)", &[Text]),
            ("(str-cmp @ @)", &[Text, Text]),
            ("(list-len @)", &[List]),
            ("(car (or @ (cons 0 null)))", &[List]),
            ("(get-0 @)", &[Tuple]),
            ("(array-len @)", &[Array]),
            ("(array-last @)", &[Array]),
            ("(ref-get @)", &[Cell]),
            ("(ref-set! @ @)", &[Cell, Integer]),
        ],
        Number => &[
            ("(+ @ @)", &[Number, Number]),
            ("(- @ @)", &[Number, Integer]),
            ("(* @ @)", &[Number, Number]),
            ("(* @ 1.0)", &[Integer]),
            // The sign of a NaN is unspecified, so nothing here makes one from finite numbers.
            ("(/ @ (+ 0.5 (abs @)))", &[Number, Number]),
            ("(sqrt (abs @))", &[Number]),
            ("(floor @)", &[Number]),
            ("(ceil @)", &[Number]),
            ("(atan @)", &[Number]),
            ("(min @ @)", &[Number, Integer]),
        ],
        Boolean => &[
            ("(< @ @)", &[Integer, Integer]),
            ("(== @ @)", &[Integer, Integer]),
            ("(>= @ @)", &[Number, Number]),
            ("(/= @ @)", &[Number, Integer]),
            ("(not @)", &[Any]),
            ("(and @ @)", &[Boolean, Boolean]),
            ("(or @ @)", &[Boolean, Boolean]),
            ("(cons? @)", &[Any]),
            ("(eqv? @ @)", &[List, List]),
            ("(eqv? @ @)", &[Number, Any]),
            ("(equal? @ @)", &[Tuple, Tuple]),
            ("(equal? @ @)", &[Array, Any]),
        ],
        Text => &[
            ("(stringify @)", &[Any]),
            ("(str-cat-2 @ (stringify @))", &[Text, Number]),
            ("(get-1 @)", &[Tuple]),
        ],
        List => &[
            ("(cons @ @)", &[Integer, List]),
            ("(list-reverse @)", &[List]),
            ("(cdr (or @ (cons 0 null)))", &[List]),
            ("(list-append (list-repeated @ 2) @)", &[Integer, List]),
        ],
        Tuple => &[("(tuple-2 @ @)", &[Integer, Text])],
        Array => &[
            ("(array-new-filled 2 @)", &[Integer]),
            ("(array-push! @ @)", &[Array, Integer]),
            ("(array-copy @)", &[Array]),
        ],
        Cell => &[("(ref-new @)", &[Integer])],
    }
}
