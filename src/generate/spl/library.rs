//! Small functions that any program may use.

use super::Dialect;
use super::calls::Signature;
use super::fragment::{Fragment, fill, optional};
use super::generator::Generator;
use super::types::Type;

/// What a call of a function value is taken to cost.
pub(super) const CALLBACK_WORK: usize = 30;

/// `value`, which the optimiser cannot see through until shrinking leaves out the call.
pub(super) fn hidden(value: Fragment, ty: &Type) -> Fragment {
    fill("hidden(@)", [value]).typed(ty)
}

impl Generator {
    /// Makes the functions known, and gives their declarations. None mentions a later one.
    pub(super) fn library(&mut self) -> Vec<Fragment> {
        let [a, b, c] = ['a', 'b', 'c'].map(Type::Variable);
        let list = Type::list(a.clone());
        let to = |from: &Type, to: &Type| Type::curried(std::slice::from_ref(from), to);
        let mut library = vec![
            self.helper("headOr", [("xs", &list), ("x", &a)], &a, HEAD_OR),
            self.helper("rest", [("xs", &list)], &list, REST),
            self.helper("choose", [("c", &Type::Bool), ("x", &a), ("y", &a)], &a, CHOOSE),
            self.helper("last", [("xs", &list), ("x", &a)], &a, LAST),
            self.helper("hidden", [("x", &a)], &a, HIDDEN),
        ];
        if self.dialect != Dialect::Splb {
            library.push(optional("Int tally = 1;\n\n", []).declaring("tally"));
            library.push(optional(SCORE, []).declaring("score"));
        }
        library.push(match self.dialect {
            Dialect::Splb => self.helper("note", [("x", &Type::Int)], &Type::Int, NOTE),
            _ => self.helper("note", [("x", &a)], &a, NOTE),
        });
        if self.dialect == Dialect::Spl {
            let (f, g) = (to(&b, &c), to(&a, &b));
            library.extend([
                self.helper("compose", [("f", &f), ("g", &g), ("x", &a)], &c, "return f(g(x));"),
                self.helper("twice", [("f", &to(&a, &a)), ("x", &a)], &a, "return f(f(x));"),
            ]);
        }
        library
    }

    fn helper<const N: usize>(
        &mut self,
        name: &str,
        parameters: [(&str, &Type); N],
        result: &Type,
        body: &str,
    ) -> Fragment {
        let calls_back = parameters.iter().any(|(_, ty)| ty.holds_functions());
        let signature = Signature {
            name: name.to_owned(),
            parameters: parameters.map(|(name, ty)| (name.to_owned(), ty.clone())).to_vec(),
            result: result.clone(),
            is_written: true,
            depth: None,
            work: if calls_back { 2 * CALLBACK_WORK } else { 5 },
        };
        let declaration = format!("{} {{\n{body}\n}}\n\n", signature.heading(self.dialect));
        self.functions.push(signature);
        optional(&declaration, []).declaring(name)
    }
}

const HEAD_OR: &str = "if (isEmpty(xs)) { return x; }\nreturn xs.hd;";
const REST: &str = "if (isEmpty(xs)) { return xs; } else { return xs.tl; }";
const CHOOSE: &str = "if (c) { return x; }\nreturn y;";
const NOTE: &str = "print(x);\nreturn x;";
const LAST: &str = "if (isEmpty(xs)) { return x; }\nreturn last(xs.tl, xs.hd);";

/// Gives its argument by a way that the optimiser cannot follow. Without it most values would be
/// constants, and no record would have two names.
const HIDDEN: &str = "return last(x : [], x);";

/// Reads and changes a global, and is recursive so that a call of it stays a call.
const SCORE: &str = "score(n) :: Int -> Int {
if (n <= 0) { return tally; }
tally = 1 - tally * 3;
return n - score(n - 1);
}\n\n";
