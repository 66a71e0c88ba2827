//! Small functions that any program may use.

use super::calls::Signature;
use super::corners;
use super::fragment::{Fragment, fill, optional, text};
use super::generator::Generator;
use super::types::Type;
use crate::generate::Feature;

/// What a call of a function value is taken to cost.
pub(super) const CALLBACK_WORK: usize = 30;

/// What `last` and `hidden` are written with.
const RECURSION_ON_LISTS: [Feature; 3] =
    [Feature::Lists, Feature::Polymorphism, Feature::Recursion];

impl Generator {
    /// Makes the functions known, and gives their declarations. None mentions a later one.
    pub(super) fn library(&mut self) -> Vec<Fragment> {
        use Feature::*;
        let [a, b, c] = ['a', 'b', 'c'].map(Type::Variable);
        let list = Type::list(a.clone());
        let to = |from: &Type, to: &Type| Type::curried(std::slice::from_ref(from), to);
        let mut library = Vec::new();
        if self.has(Polymorphism) && self.has(Lists) {
            library.push(self.helper("headOr", [("xs", &list), ("x", &a)], &a, HEAD_OR));
            library.push(self.helper("rest", [("xs", &list)], &list, REST));
        }
        if self.has(Polymorphism) {
            library.push(self.helper(
                "choose",
                [("c", &Type::Bool), ("x", &a), ("y", &a)],
                &a,
                CHOOSE,
            ));
        }
        if self.needs(&RECURSION_ON_LISTS).is_some() {
            library.push(self.helper("last", [("xs", &list), ("x", &a)], &a, LAST));
            library.extend(self.has(Large).then(|| self.helper("hidden", [("x", &a)], &a, HIDDEN)));
        }
        if self.has(EvaluationOrder) {
            let noted =
                if self.has(Overloading) && self.has(Polymorphism) { &a } else { &Type::Int };
            library.push(self.helper("note", [("x", noted)], noted, NOTE));
        }
        if self.has(HigherOrder) && self.has(Polymorphism) {
            let (f, g) = (to(&b, &c), to(&a, &b));
            library.extend([
                self.helper("compose", [("f", &f), ("g", &g), ("x", &a)], &c, "return f(g(x));"),
                self.helper("twice", [("f", &to(&a, &a)), ("x", &a)], &a, "return f(f(x));"),
            ]);
        }

        // Only the forms that need these call them.
        let known = self.functions.len();
        let (integers, print) = (Type::list(Type::Int), self.print_function());
        let printing = |body: &str| body.replace("print(", &format!("{print}("));
        let step = self.assign(text("xs"), text("xs.tl")).flat();
        library.extend([
            optional("Int tally = 1;\n\n", []).declaring("tally"),
            self.helper("score", [("n", &Type::Int)], &Type::Int, SCORE),
            self.helper("abs", [("x", &Type::Int)], &Type::Int, ABS),
            self.helper("printBool", [("c", &Type::Bool)], &Type::Void, &printing(PRINT_BOOL)),
            self.helper(
                "printList",
                [("xs", &integers)],
                &Type::Void,
                &printing(&format!("while (!isEmpty(xs)) {{\nprint(xs.hd);\n{step}}}\nreturn;")),
            ),
        ]);
        self.functions.truncate(known);
        library.extend(corners::library());
        library
    }

    /// `value`, which in a large program the optimiser cannot see through until shrinking leaves out
    /// the call.
    pub(super) fn hidden(&self, value: Fragment, type_: &Type) -> Fragment {
        match self.needs(&RECURSION_ON_LISTS).and(self.needs(&[Feature::Large])) {
            Some(()) => fill("hidden(@)", [value]).typed(type_),
            None => value,
        }
    }

    /// An integer that may be an operand of `/` or `%`.
    pub(super) fn divisible(&self, value: Fragment) -> Fragment {
        match self.has(Feature::NegativeDivision) {
            true => value,
            false => fill("abs(@)", [value]).typed(&Type::Int),
        }
    }

    fn helper<const N: usize>(
        &mut self,
        name: &str,
        parameters: [(&str, &Type); N],
        result: &Type,
        body: &str,
    ) -> Fragment {
        let calls_back = parameters.iter().any(|(_, type_)| type_.holds_functions());
        let signature = Signature {
            name: name.to_owned(),
            parameters: parameters.map(|(name, type_)| (name.to_owned(), type_.clone())).to_vec(),
            result: result.clone(),
            notation: self.notation(calls_back || self.writes_types()),
            is_pure: !body.contains("print"),
            depth: None,
            work: if calls_back { 2 * CALLBACK_WORK } else { 5 },
        };
        let declaration = format!("{} {{\n{body}\n}}\n\n", signature.heading(self.dialect));
        self.functions.push(signature);
        optional(&declaration, []).declaring(name)
    }
}

const ABS: &str = "if (x < 0) { return -x; }\nreturn x;";
const PRINT_BOOL: &str = "if (c) { print(1); } else { print(0); }\nreturn;";
const HEAD_OR: &str = "if (isEmpty(xs)) { return x; }\nreturn xs.hd;";
const REST: &str = "if (isEmpty(xs)) { return xs; } else { return xs.tl; }";
const CHOOSE: &str = "if (c) { return x; }\nreturn y;";
const NOTE: &str = "print(x);\nreturn x;";
const LAST: &str = "if (isEmpty(xs)) { return x; }\nreturn last(xs.tl, xs.hd);";

/// Gives its argument by a way that the optimiser cannot follow. Without it most values would be
/// constants, and no record would have two names.
const HIDDEN: &str = "return last(x : [], x);";

/// Reads and changes a global, and is recursive so that a call of it stays a call.
const SCORE: &str =
    "if (n <= 0) { return tally; }\ntally = 1 - tally * 3;\nreturn n - score(n - 1);";
