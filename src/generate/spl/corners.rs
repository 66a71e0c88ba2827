//! Corners of a language in which compilers have gone wrong, and which statements chosen at random
//! would hardly ever reach.
//!
//! A mistake of the front end or the library is in every IR, so comparing runs cannot show it. Where
//! the right answer is known, the program therefore checks it with `expect`, which prints `!` if it
//! is wrong. No other part of a generated program prints that.

use super::fragment::{Fragment, fill, joined, optional, text};
use super::generator::Generator;
use super::kernels;
use super::types::Type;
use crate::generate::Feature::*;
use crate::generate::STREAM_PERCENT;

/// Gives statements for `main`, after declaring what they use.
type Corner = fn(&mut Generator) -> Fragment;

/// Those of &SPL.
const CORNERS: [Corner; 7] = [
    Generator::derived_address,
    Generator::void_before_zero,
    Generator::function_equality,
    Generator::polymorphic_delete,
    Generator::shared_member_name,
    Generator::shared_method_name,
    Generator::unused_special_method,
];

/// The share of programs that have any one corner.
const PERCENT: usize = 12;

/// The functions that corners share.
pub(super) fn library() -> impl Iterator<Item = Fragment> {
    let functions = [
        ("expect", "expect(c) :: Bool -> Void {\nif (!c) { println('!'); }\n}"),
        ("fetch", "fetch(p) { return *p; }"),
        ("drop", "drop(p) { delete p; }"),
        ("show", "show(x) { return println(x); }"),
        ("showSame", "showSame(x) { return println(x == x); }"),
    ];
    functions.into_iter().map(|(name, it)| optional(&format!("{it}\n\n"), []).declaring(name))
}

impl Generator {
    /// Some corners, or often none.
    pub(super) fn corners(&mut self) -> Vec<Fragment> {
        let features = [Pointers, Objects, Globals, Inference, Signatures, Overloading, Println];
        let corners = self.needs(&features).and(self.needs(&kernels::FEATURES)).map(|()| CORNERS);
        let mut chosen: Vec<Corner> = corners.into_iter().flatten().collect();
        chosen.retain(|_| self.random.percent(PERCENT));
        if self.needs(&[Streams, Lists, Loops, Mutation]).is_some()
            && self.random.percent(STREAM_PERCENT)
        {
            chosen.push(Generator::stream);
        }
        chosen.into_iter().map(|corner| optional("@", [corner(self)])).collect()
    }

    /// Reads a tuple, which only a pointer keeps alive, after allocations. If the index is regrouped
    /// and part of it hoisted, all that is left in the loop is an address outside the tuple.
    fn derived_address(&mut self) -> Fragment {
        let (name, first) = (self.fresh("derived"), self.random.one_of(&[-40, -4, -2, 2, 7, 100]));
        let (far, end) = (self.random.within(0..=9) as i32, first + 2);
        let index = match self.random.within(0..=3) {
            0 => format!("i - ({first})"),
            1 => format!("i + {far} + ({})", -far - first),
            _ => format!("{far} - (({}) - i)", far + first),
        };
        self.item(&name, &format!(
            "{name}(x, y) :: Int Int -> Void {{\n\
             var t = (x, y);\nvar p = &t.fst;\nvar sum = 0;\nvar i = {first};\n\
             while (i < {end}) {{\nprintln(hidden(i : i : i : i : i : i : []));\nsum = sum + p[{index}];\ni = i + 1;\n}}\n\
             expect(sum == x + y);\n}}"
        ));
        fill(&format!("{name}(@, @);\n"), [self.int(0), self.int(0)])
    }

    /// A call gives a `Void` that is not zero, and then the function returns zero in some type.
    fn void_before_zero(&mut self) -> Fragment {
        let (name, variable) = (self.fresh("zero"), self.fresh("v"));
        let (type_, zero) = self.random.one_of(&[("Int", "0"), ("Bool", "False"), ("[Int]", "[]")]);
        self.item(
            &name,
            &format!("{name}(p) :: Void* -> {type_} {{\nfetch(p);\nreturn {zero};\n}}"),
        );
        let call = format!("{name}((Void*) &{variable})");
        fill(&format!("var {variable} = @;\nexpect((Int) {call} == 0);\n"), [self.int(0)])
    }

    /// Each mention of an overloaded function makes a closure, but all of them are that function.
    fn function_equality(&mut self) -> Fragment {
        let [one, other] = [(); 2].map(|()| self.random.one_of(&["show", "show", "showSame"]));
        let ([f, g], type_) = (["f", "g"].map(|prefix| self.fresh(prefix)), self.data_type(1));
        let operator = if one == other { "==" } else { "!=" };
        let template = format!(
            "var {f} = {one};\nvar {g} = {other};\n{f}(@);\n{g}(@);\nexpect({f} {operator} {g});\n"
        );
        fill(&template, [self.expression(&type_, 0), self.expression(&type_, 0)])
    }

    /// `delete` at a variable type destructs objects, but not numbers that look like one.
    fn polymorphic_delete(&mut self) -> Fragment {
        let [class, count] = ["Counted", "destructed"].map(|prefix| self.fresh(prefix));
        self.item(&count, &format!("Int {count} = 0;"));
        self.item(&class, &format!(
            "class {class} {{\nInt x;\n__destruct__(self) :: {class}* -> Void {{ {count} = {count} + 1; }}\n}}"
        ));
        let mut expected = 0;
        let steps = self.several(1..=3, |this| {
            let (object, block) = (this.fresh("h"), this.fresh("h"));
            let (release, destructs) = this.random.one_of(&[("free", 0), ("drop", 1)]);
            expected += destructs;
            let numbers = match this.random.percent(50) {
                true => format!("{release}({object});\nInt* {block} = malloc(2);\n"),
                false => format!("Int* {block} = new *(Int*) {object};\n{release}({object});\n"),
            };
            text(&format!("{class}* {object} = new {class}();\n{numbers}drop({block});\n"))
        });
        fill(&format!("@expect({count} == {expected});\n"), [joined(steps, "")])
    }

    /// A function on tuples does not depend on a class that has a member of its field's name. If it
    /// seemed to, the two would be one recursive group, in which the function has only one type.
    fn shared_member_name(&mut self) -> Fragment {
        let [class, function, object] = ["Shares", "part", "v"].map(|prefix| self.fresh(prefix));
        let field = self.random.one_of(&["fst", "snd"]);
        self.item(&function, &format!("{function}(t) {{ return t.{field}; }}"));
        self.item(&class, &format!(
            "class {class} {{\nvar {field};\nvar other;\n__init__(self, x) :: {class}* Int -> Void {{\n\
             self->{field} = {function}((x, x));\nself->other = {function}((True, True));\n}}\n}}"
        ));
        fill(
            &format!("{class} {object} = {class}(@);\nprintln({object}.{field});\n"),
            [self.int(0)],
        )
    }

    /// The same for a function that calls a method of one class, and is called by another's of that name.
    fn shared_method_name(&mut self) -> Fragment {
        let [one, other, function, object] =
            ["Called", "Calling", "pass", "v"].map(|prefix| self.fresh(prefix));
        let method = self.random.one_of(&["get", "step"]);
        let class = |name: &str, body: &str| {
            format!(
                "class {name} {{\nInt x = 4;\n{method}(self) :: {name}* -> Int {{\n{body}\n}}\n}}"
            )
        };
        self.item(&one, &class(&one, "return self->x;"));
        self.item(
            &function,
            &format!("{function}(value) {{\n{one} it;\nit.{method}(&it);\nreturn value;\n}}"),
        );
        self.item(
            &other,
            &class(&other, &format!("println({function}(True));\nreturn {function}(5);")),
        );
        text(&format!("{other} {object};\nexpect({object}.{method}(&{object}) == 5);\n"))
    }

    /// A global does not depend on a special method that its initialiser never runs.
    fn unused_special_method(&mut self) -> Fragment {
        let [class, function, global] = ["Idle", "make", "g"].map(|prefix| self.fresh(prefix));
        let (method, body) = match self.random.percent(70) {
            true => {
                (format!("__copy__(self, other) :: {class}*"), format!("{class} it;\nreturn it.x;"))
            }
            false => ("__destruct__(self) ::".to_owned(), format!("return (new {class}())->x;")),
        };
        self.item(&class, &format!(
            "class {class} {{\nInt x = 3;\n{method} {class}* -> Void {{ self->x = {global}; }}\n}}"
        ));
        self.item(&function, &format!("{function}() :: -> Int {{\n{body}\n}}"));
        self.item(&global, &format!("var {global} = {function}();"));
        text(&format!("expect({global} == 3);\n"))
    }

    /// Grows a list at its end and forgets its start, which is too long to keep in 14,000 words.
    /// In &SPL its first cell has been in memory that is dead by then.
    fn stream(&mut self) -> Fragment {
        let (list, start) = (Type::list(Type::Int), self.fresh("start"));
        let mut first = text("0 : []");
        if self.has(Pointers) {
            let body = self.random.one_of(&[
                "[Int] c = 0 : [];\n[Int]* p = &c;\nreturn *p;",
                "[Int]* p = new (0 : []);\n[Int] c = *p;\nfree(p);\nreturn c;",
            ]);
            self.item(&start, &format!("{start}() :: -> [Int] {{\n{body}\n}}"));
            first = text(&format!("{start}()"));
        }
        let (end, counter) = (self.fresh("end"), self.fresh("i"));
        let set = |target: &str, value: &str| self.assign(text(target), text(value)).flat();
        let round = [
            set(&format!("{end}.tl"), &format!("{counter} : []")),
            set(&end, &format!("{end}.tl")),
            set(&counter, &format!("{counter} + 1")),
        ];
        let rounds = self.random.within(7_000..=8_000);
        joined(
            vec![
                self.declare(&end, &list, first, true),
                self.declare(&counter, &Type::Int, text("0"), true),
                text(&format!("while ({counter} < {rounds}) {{\n{}}}\n", round.concat())),
                self.print(text(&format!("{end}.hd"))),
            ],
            "",
        )
    }

    fn item(&mut self, name: &str, declaration: &str) {
        self.items.push(optional(&format!("{declaration}\n\n"), []).declaring(name));
    }
}
