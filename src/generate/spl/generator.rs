//! The state of the generator, and the outline of a program.
//!
//! A program ends because:
//! - every loop moves towards a bound, in a variable that nothing else changes;
//! - a function calls only earlier ones, except for recursion that counts down in the same way;
//! - no function value is stored where a function could fetch itself;
//! - no assignment to `.tl` closes a cycle.
//!
//! Without [`Feature::EvaluationOrder`], only a pure function is called in an operand.
//!
//! It ends soon because each function has an allowance of work, which loops and calls draw on.

use super::Dialect;
use super::calls::Signature;
use super::fragment::{Fragment, fill, joined, operation, optional, text};
use super::random::Random;
use super::types::{Class, Type};
use crate::generate::{Feature, Features};
use std::ops::RangeInclusive;
use std::rc::Rc;

pub(super) struct Generator {
    /// Never MySPL, which is SPL with fewer features.
    pub dialect: Dialect,
    features: Features,
    pub random: Random,
    /// Whether the program may do things that are likely to fault.
    pub may_fault: bool,
    /// The finished top-level declarations.
    pub items: Vec<Fragment>,
    pub functions: Vec<Signature>,
    pub classes: Vec<Rc<Class>>,
    pub globals: Vec<Lvalue>,
    pub frame: Frame,
    names: usize,
}

/// The function that is being generated.
pub(super) struct Frame {
    /// What is in scope besides the globals, oldest first.
    pub places: Vec<Lvalue>,
    /// Its type variables.
    pub variables: Vec<char>,
    /// What a `return` must give, if there may be one.
    pub result: Option<Type>,
    pub has_signature: bool,
    /// How many unfinished functions are waiting for it, as a value to pass on.
    pub nesting: usize,
    /// Whether it must neither print nor change what its caller sees, so that it can be an operand.
    pub is_pure: bool,
    /// Whether it has only had declarations so far.
    pub is_at_start: bool,
    /// Declarations that wait to go to the start of the function, or in Splb of their block.
    pub hoisted: Vec<Fragment>,
    /// How many more statements it may have.
    pub statements_left: usize,
    /// How often, at most, the code at hand runs in one call.
    pub repeats: usize,
    /// The work in one call so far, as a number of expressions.
    pub work: usize,
    /// The most work that one call may be.
    pub allowance: usize,
}

/// A place in memory that the program can name: a variable, or a part of one that can be read
/// without a fault, such as `p.fst`.
#[derive(Clone)]
pub(super) struct Lvalue {
    pub path: Fragment,
    pub type_: Type,
    pub access: Access,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    ReadOnly,
    Writable,
    /// A list that is only ever given a value that is not empty.
    NeverEmpty,
}

/// A way to generate something, which may not apply, and how often to try it.
pub(super) type Weighted<F> = &'static [(usize, F)];

impl Frame {
    pub(super) fn new(statements_left: usize, allowance: usize) -> Frame {
        Frame {
            places: Vec::new(),
            variables: Vec::new(),
            result: None,
            has_signature: true,
            nesting: 0,
            is_pure: false,
            is_at_start: false,
            hoisted: Vec::new(),
            statements_left,
            repeats: 1,
            work: 0,
            allowance,
        }
    }

    /// Whether it exists to be passed to another function.
    pub(super) fn is_callback(&self) -> bool {
        self.nesting > 0
    }

    pub(super) fn affords(&self, work: usize) -> bool {
        self.work + self.repeats * work <= self.allowance
    }

    pub(super) fn spend(&mut self, work: usize) {
        self.work += self.repeats * work;
    }
}

impl Generator {
    pub(super) fn new(dialect: Dialect, features: Features, seed: u64) -> Generator {
        let (mut random, features) = (Random(seed), features.within(dialect.language()));
        Generator {
            dialect: if dialect == Dialect::MySpl { Dialect::Spl } else { dialect },
            features,
            may_fault: random.percent(20) && features.has(Feature::Faults),
            random,
            items: Vec::new(),
            functions: Vec::new(),
            classes: Vec::new(),
            globals: Vec::new(),
            frame: Frame::new(0, 0),
            names: 0,
        }
    }

    pub(super) fn program(&mut self) -> Fragment {
        let library = self.library();
        if self.has(Feature::Objects) {
            self.several(self.sized(0..=1, 1..=2), Generator::class);
        }
        let first = self.functions.len();
        self.several(self.sized(1..=3, 2..=7), |this| match this.random.within(0..=9) {
            0..=2 if this.has(Feature::Globals) => this.global(),
            7.. if this.has(Feature::Recursion) => this.recursive_functions(),
            _ => this.function(),
        });
        self.main(first);

        let mut items = std::mem::take(&mut self.items);
        if self.random.percent(10) && self.has(Feature::FreeOrder) {
            items.reverse();
        }
        for helper in library.into_iter().rev() {
            if helper.declares.iter().any(|name| items.iter().any(|item| item.mentions(name))) {
                items.insert(0, helper);
            }
        }
        if !self.has(Feature::FreeOrder) {
            // Some editions of the grammar have all variables before all functions.
            items.sort_by_cached_key(|item| item.flat().contains('{'));
        }
        let items = joined(items, "");
        let needs_include = items.mentions("malloc") || items.mentions("new");
        let include = if needs_include { "#include \"stdlib/std.spl\"\n" } else { "" };
        fill("@@", [text(include), items])
    }

    fn global(&mut self) {
        self.frame = Frame::new(0, 200);
        let (name, type_) = (self.fresh("g"), self.data_type(2));
        let (value, access) = match self.random.percent(30) {
            _ if !self.has(Feature::FreeOrder) => self.constant(&type_),
            true => (self.fresh_value(&type_, 0).typed(&type_), Access::ReadOnly),
            false => self.initial_value(&type_, true),
        };
        let template = format!("{} {name} = @;\n\n", type_.written(self.dialect));
        self.items.push(optional(&template, [value]).declaring(&name));
        self.globals.extend(Lvalue { path: text(&name), type_, access }.with_parts());
    }

    /// A value for a global that is made of literals alone.
    fn constant(&mut self, type_: &Type) -> (Fragment, Access) {
        let globals = std::mem::take(&mut self.globals);
        let value = self.fresh_value(type_, 0).typed(type_);
        self.globals = globals;
        (value, if matches!(type_, Type::List(_)) { Access::NeverEmpty } else { Access::Writable })
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// For a form to start with: it does not apply unless the program may use all these features.
    pub(super) fn needs(&self, features: &[Feature]) -> Option<()> {
        features.iter().all(|&feature| self.has(feature)).then_some(())
    }

    /// The choice that suits the size of the program.
    pub(super) fn sized<T>(&self, small: T, large: T) -> T {
        if self.has(Feature::Large) { large } else { small }
    }

    pub(super) fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    pub(super) fn several<T>(
        &mut self,
        count: RangeInclusive<usize>,
        mut one: impl FnMut(&mut Generator) -> T,
    ) -> Vec<T> {
        (0..self.random.within(count)).map(|_| one(self)).collect()
    }

    /// Brings a variable into scope.
    pub(super) fn bind(&mut self, name: &str, type_: &Type, access: Access) -> Lvalue {
        let place = Lvalue { path: text(name), type_: type_.clone(), access };
        self.frame.places.extend(place.clone().with_parts());
        place
    }

    /// Runs `inside`, and then forgets the variables that it brought into scope.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Generator) -> T) -> T {
        let known = self.frame.places.len();
        let result = inside(self);
        self.frame.places.truncate(known);
        result
    }

    pub(super) fn place(&mut self, suits: impl Fn(&Lvalue) -> bool) -> Option<Lvalue> {
        self.random.recent(self.globals.iter().chain(&self.frame.places).filter(|it| suits(it)))
    }

    /// A place that the code at hand may assign to.
    pub(super) fn target(&mut self, suits: impl Fn(&Lvalue) -> bool) -> Option<Lvalue> {
        let globals = if self.frame.is_pure { &[][..] } else { &self.globals };
        let takes_fields = self.may_mutate().is_some();
        let is_open =
            |it: &&Lvalue| it.access != Access::ReadOnly && (takes_fields || !it.is_field());
        let places = globals.iter().chain(&self.frame.places).filter(is_open);
        self.random.recent(places.filter(|it| suits(it)))
    }

    pub(super) fn may_mutate(&self) -> Option<()> {
        self.needs(&[Feature::Mutation]).filter(|()| !self.frame.is_pure)
    }
}

impl Lvalue {
    pub(super) fn read(&self) -> Fragment {
        self.path.clone().typed(&self.type_)
    }

    pub(super) fn is_field(&self) -> bool {
        !self.path.holes.is_empty()
    }

    pub(super) fn is_list(&self) -> bool {
        matches!(self.type_, Type::List(_))
    }

    /// The places within this one, and then itself.
    pub(super) fn with_parts(self) -> Vec<Lvalue> {
        let mut parts = match &self.type_ {
            Type::Pair(first, second) => {
                [self.part("$.fst", first), self.part("$.snd", second)].concat()
            }
            Type::List(_) if self.access == Access::NeverEmpty => self.head_and_tail(),
            Type::Object(class) => {
                [self.part("$.id", &Type::Int), self.part("$.item", &class.item)].concat()
            }
            Type::Pointer(target) => {
                let path = operation("*$", [self.path.clone()]);
                Lvalue { path, type_: (**target).clone(), access: Access::Writable }.with_parts()
            }
            _ => Vec::new(),
        };
        parts.push(self);
        parts
    }

    /// The places within a list that is known not to be empty.
    pub(super) fn head_and_tail(&self) -> Vec<Lvalue> {
        let Type::List(element) = &self.type_ else { return Vec::new() };
        let path = fill("$.tl", [self.path.clone()]);
        let tail = Lvalue { path, type_: self.type_.clone(), access: Access::ReadOnly };
        [vec![tail], self.part("$.hd", element)].concat()
    }

    fn part(&self, template: &str, type_: &Type) -> Vec<Lvalue> {
        let access = if type_.holds_functions() { Access::ReadOnly } else { Access::Writable };
        Lvalue { path: fill(template, [self.path.clone()]), type_: type_.clone(), access }
            .with_parts()
    }
}
