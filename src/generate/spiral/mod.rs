//! Random Spiral programs, written from [`Recipe`]s.

mod expressions;
mod statements;

use super::recipe::Recipe;
use super::{Features, Program, stream_lengths};
use crate::Language;
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Just, Strategy, any};

/// A `proptest` strategy for Spiral programs. They have closures, recursive groups, loops, every
/// common kind of value and names that hide each other, and some end in a fault.
///
/// Shrinking takes some hundreds of steps, so raise `max_shrink_iters` if there are few cases.
pub fn spiral_programs() -> impl Strategy<Value = Program> {
    programs(Features::BRIEF)
}

pub(super) fn programs(features: Features) -> impl Strategy<Value = Program> {
    (vec(recipes(4), 1..16), stream_lengths(features)).prop_map(|(recipes, length)| {
        let mut scope = Scope::default();
        let stream = length.map(|length| scope.stream(&recipes[0], length));
        let statements = [Vec::from_iter(stream), scope.statements(&recipes)].concat().join("\n  ");
        let imports = "(import std std.array std.cons std.math std.string)";
        Program::new(Language::Spiral, format!("(program\n  {imports}\n  {statements})\n"))
    })
}

fn recipes(depth: u32) -> BoxedStrategy<Recipe> {
    let parts =
        if depth == 0 { Just(Vec::new()).boxed() } else { vec(recipes(depth - 1), 0..5).boxed() };
    (parts, any::<(u8, u8)>())
        .prop_map(|(parts, (form, detail))| Recipe { form, detail, parts })
        .boxed()
}

/// A name for a variable. There are few, so that they often hide each other.
fn name_in(recipe: &Recipe) -> &'static str {
    recipe.pick(&["a", "b", "c", "d", "e", "f", "g", "x'", "y?", "z!"])
}

fn type_in(recipe: &Recipe) -> Type {
    use Type::*;
    recipe.pick(&[Integer, Number, Function, Text, List, Boolean, Array, Cell, Tuple, Integer, Any])
}

/// What the generator knows of a value.
#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    /// An integer or a double.
    Number,
    Boolean,
    Text,
    /// Of integers.
    List,
    /// An integer and a string.
    Tuple,
    /// Of at least one integer.
    Array,
    /// A ref that holds an integer.
    Cell,
    /// From an integer to an integer. None is ever stored, so none can come to call itself.
    Function,
    /// Anything that prints the same in every run, which a ref does not.
    Any,
}

/// The variables that may be used.
#[derive(Clone, Default)]
struct Scope(Vec<(&'static str, Type)>);

impl Scope {
    fn with(&self, name: &'static str, type_: Type) -> Scope {
        let mut scope = self.without(name);
        scope.0.push((name, type_));
        scope
    }

    fn without(&self, name: &str) -> Scope {
        Scope(self.0.iter().copied().filter(|&(other, _)| other != name).collect())
    }
}
