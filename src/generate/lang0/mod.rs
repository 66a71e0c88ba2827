//! Random lang0 programs, written from [`Recipe`]s.
//!
//! A program ends, because only counted loops recurse and a reference holds only an integer.

use super::recipe::Recipe;
use super::{Features, Program, stream_lengths};
use crate::Language;
use proptest::collection::vec;
use proptest::prelude::*;

/// A `proptest` strategy for lang0 programs that end, some of them in a fault.
pub fn lang0_programs() -> impl Strategy<Value = Program> {
    programs(Features::BRIEF)
}

pub(super) fn programs(features: Features) -> impl Strategy<Value = Program> {
    let recipe = |(form, detail, parts)| Recipe { form, detail, parts };
    let leaf = (any::<u8>(), any::<u8>(), Just(Vec::new())).prop_map(recipe);
    let tree = leaf.prop_recursive(4, 60, 3, move |part| {
        (any::<u8>(), any::<u8>(), vec(part, 0..5)).prop_map(recipe)
    });
    (vec(tree, 0..14), stream_lengths(features)).prop_map(|(recipes, length)| {
        let stream = length.map(|length| format!("{STREAM}print(walk(from(0), {length}));\n"));
        Program::new(
            Language::Lang0,
            stream.unwrap_or_default() + &Writer::default().program(&recipes),
        )
    })
}

/// What an expression gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Integer,
    /// Of integers.
    List,
    /// From an integer to an integer.
    Function,
    /// To an integer.
    Reference,
    Anything,
}

use Type::*;

const TYPES: [Type; 6] = [Integer, Function, List, Reference, Anything, Integer];

/// Among them, the ends of 31 and of 32 bits.
const INTEGERS: [i32; 16] = [
    0,
    1,
    2,
    3,
    -1,
    7,
    10,
    31,
    33,
    -100,
    65536,
    0x3FFF_FFFF,
    0x4000_0000,
    -0x4000_0000,
    i32::MAX,
    i32::MIN,
];

/// Few, so that they often hide each other.
const NAMES: [&str; 5] = ["a", "b", "c", "d", "e"];

const FAULTS: [&str; 5] = ["head([])", "(1 / 0)", "('a + 1)", "(3)(4)", "(fun(x) x)(1, 2)"];

/// How many calls of functions one statement may hold, lest their cost multiply.
const CALLS_PER_STATEMENT: usize = 3;

/// Each of these is defined if the program mentions it.
const PRELUDE: [(&str, &str); 8] = [
    ("say(", "function say(x) { print(x); x }"),
    ("map(", "function map(f, l) if (l) f(head(l)) :: map(f, tail(l))"),
    ("sum(", "function sum(l, total) if (l) sum(tail(l), total + head(l)) else total"),
    ("twice(", r"macro twice(e) `{ ::expr \e\; ::expr \e\ }`"),
    ("either(", r"macro either(x, y) `let kept = ::expr \x\ in if (kept) kept else ::expr \y\`"),
    ("square(", r"macro square(e) let g = gensym() in `let \g\ = ::expr \e\ in \g\ * \g\`"),
    ("once(", r"macro once(e) let g = gensym() in `{ ::lift define \g\ = ::expr \e\; \g\ }`"),
    ("kind(", "macro kind(e) macrolib.make_const(macrolib.kind(e))"),
];

/// A lazy list that remembers its tails, so a root that outlives its first cell keeps all.
const STREAM: &str = "\
function from(n) let memo = mkref([]) in
    n :: (fun() { if (deref(memo)) [] else setref(memo, from(n + 1)); deref(memo) })
function walk(s, n) if (n == 0) head(s) else walk((tail(s))(), n - 1)
";

#[derive(Default)]
struct Writer {
    /// Later ones hide earlier ones. The first `globals` are definitions.
    scope: Vec<(String, Type)>,
    globals: usize,
    calls: usize,
}

impl Writer {
    fn program(&mut self, recipes: &[Recipe]) -> String {
        let statements = recipes.iter().enumerate().map(|(index, it)| self.statement(it, index));
        let statements: String = statements.map(|statement| statement + ";\n").collect();
        let needed = PRELUDE.iter().filter(|(mention, _)| statements.contains(mention));
        needed.map(|(_, definition)| format!("{definition}\n")).collect::<String>() + &statements
    }

    fn statement(&mut self, recipe: &Recipe, index: usize) -> String {
        self.calls = 0;
        let (name, type_) = (format!("f{index}"), recipe.pick(&TYPES));
        let (text, defined) = match recipe.form % 8 {
            0..=2 => return format!("print({})", self.part(recipe, 0, type_)),
            // A function definition would see itself, so only other values hide earlier ones.
            3 | 4 if type_ != Function => {
                let name = format!("v{}", recipe.detail % 4);
                (format!("define {name} = {}", self.part(recipe, 0, type_)), (name, type_))
            }
            3 | 4 => (format!("define {name} = {}", self.part(recipe, 0, type_)), (name, type_)),
            5 => {
                let body = self.within("n", Integer, |it| it.part(recipe, 0, Integer));
                (format!("function {name}(n) {body}"), (name, Function))
            }
            _ => (self.counted_loop(recipe, &name), (name, Function)),
        };
        let trial = match defined {
            (ref name, Function) => format!(";\nprint({name}({}))", recipe.pick(&INTEGERS)),
            _ => String::new(),
        };
        self.scope.push(defined);
        self.globals += 1;
        text + &trial
    }

    /// Two functions that call each other in tail position, with arguments that trade places.
    fn counted_loop(&mut self, recipe: &Recipe, name: &str) -> String {
        let step = self
            .within("a", Integer, |it| it.within("b", Integer, |it| it.part(recipe, 0, Integer)));
        let rounds = recipe.detail % 5;
        format!(
            "function {name}(n) {name}_even({rounds}, n, 1)\n\
             function {name}_even(i, a, b) if (i == 0) a - b else {name}_odd(i - 1, b, {step})\n\
             function {name}_odd(i, a, b) if (i < 1) b else return {name}_even(i - 1, b, a)"
        )
    }

    fn part(&mut self, recipe: &Recipe, index: usize, type_: Type) -> String {
        match recipe.parts.get(index) {
            Some(part) => self.expr(part, type_),
            None => self.atom(recipe.detail.wrapping_mul(index as u8 * 2 + 1), type_),
        }
    }

    /// The forms that can give any type come first.
    fn expr(&mut self, recipe: &Recipe, type_: Type) -> String {
        let mut part = |index, type_| self.part(recipe, index, type_);
        match recipe.form % 24 {
            0 => part(0, type_),
            1 => format!("(if ({}) {} else {})", part(2, Anything), part(0, type_), part(1, type_)),
            2 => format!("{{ {}; {} }}", part(1, Anything), part(0, type_)),
            3 => format!("say({})", part(0, type_)),
            4 => format!("twice({})", part(0, type_)),
            5 => format!("either({}, {})", part(0, type_), part(1, type_)),
            6..=8 => {
                let (name, bound) = (recipe.pick(&NAMES), recipe.pick(&TYPES));
                let value = part(1, bound);
                let body = self.within(name, bound, |it| it.part(recipe, 0, type_));
                format!("(let {name} = {value} in {body})")
            }
            9 if type_ != Function => {
                let locals = self.scope.split_off(self.globals);
                let lifted = self.part(recipe, 0, type_);
                self.scope.extend(locals);
                format!("once({lifted})")
            }
            10 if recipe.detail > 230 => recipe.pick(&FAULTS).to_owned(),
            _ => self.of_type(recipe, type_),
        }
    }

    fn of_type(&mut self, recipe: &Recipe, type_: Type) -> String {
        let choice = recipe.form % 24 % 7;
        let calls = matches!((type_, choice), (Integer, 0 | 1) | (List, 0));
        self.calls += usize::from(calls);
        let may_call = self.calls <= CALLS_PER_STATEMENT;
        let mut part = |index, type_| self.part(recipe, index, type_);
        let mut infix = |operators: &[&str], left, right| {
            format!("({} {} {})", part(0, left), recipe.pick(operators), part(1, right))
        };
        match (type_, choice) {
            (Integer, 2 | 3) => infix(&["+", "-", "*", "&", "|", "<<", ">>"], Integer, Integer),
            (List, 1) => infix(&["::"], Integer, List),
            (List, 2) => infix(&["@"], List, List),
            (Anything, 0) => infix(&["<", "<=", ">", ">=", "==", "!="], Integer, Integer),
            (Anything, 1) => infix(&["&&", "||", "::"], Anything, Anything),
            // Whether two functions, or two constant lists, are equal is unspecified.
            (Anything, 2) => {
                infix(&["==", "!="], recipe.pick(&[Integer, Reference, Anything]), Reference)
            }
            (Integer, 0 | 1) if may_call => {
                format!("({})({})", part(1, Function), part(0, Integer))
            }
            (Integer, 4) => format!("deref({})", part(0, Reference)),
            (Integer, 5) => format!("sum({}, {})", part(1, List), part(0, Integer)),
            (Integer, 6) => format!("({} / ({} | 1))", part(0, Integer), part(1, Integer)),
            (Integer, _) => format!("square({})", part(0, Integer)),
            (List, 0) if may_call => format!("map({}, {})", part(1, Function), part(0, List)),
            (List, _) => {
                let length = if recipe.detail > 240 { 19 } else { recipe.parts.len() };
                let items: Vec<_> = (0..length).map(|index| part(index, Integer)).collect();
                format!("[{}]", items.join("; "))
            }
            (Reference, _) => format!("mkref({})", part(0, Integer)),
            (Anything, 3) => format!("setref({}, {})", part(1, Reference), part(0, Integer)),
            (Anything, 4) => format!("(if ({}) {})", part(0, Anything), part(1, Integer)),
            (Anything, 5) => format!("kind({})", part(0, Anything)),
            (Anything, _) => part(0, recipe.pick(&TYPES)),
            (Function, _) => {
                let name = recipe.pick(&NAMES);
                format!(
                    "(fun({name}) {})",
                    self.within(name, Integer, |it| it.part(recipe, 0, Integer))
                )
            }
        }
    }

    /// A variable if there is one, more often than not, and otherwise a constant.
    fn atom(&self, number: u8, type_: Type) -> String {
        let is_visible = |&(index, (name, its_type)): &(usize, &(String, Type))| {
            *its_type == type_ && self.scope[index + 1..].iter().all(|(later, _)| later != name)
        };
        let variables: Vec<_> = self.scope.iter().enumerate().rev().filter(is_visible).collect();
        let (wants_constant, index) = (number.is_multiple_of(3), usize::from(number / 3));
        if !wants_constant && !variables.is_empty() {
            return variables[index % variables.len()].1.0.clone();
        }
        let integer = INTEGERS[index % INTEGERS.len()];
        match type_ {
            Integer => integer.to_string(),
            List => ["[]", "[1]", "[4; 5; 6]"][index % 3].to_owned(),
            Function => format!("(fun(x) x + {integer})"),
            Reference => format!("mkref({integer})"),
            Anything => ["[]", "'t", "0", "'word", "\"text\""][index % 5].to_owned(),
        }
    }

    fn within(
        &mut self,
        name: &str,
        type_: Type,
        write: impl FnOnce(&mut Self) -> String,
    ) -> String {
        self.scope.push((name.to_owned(), type_));
        let text = write(self);
        self.scope.pop();
        text
    }
}
