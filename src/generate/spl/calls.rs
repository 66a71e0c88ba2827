//! Calls of every kind: full, partial, with too many arguments, and of function values.

use super::Dialect;
use super::fragment::{Fragment, fill, joined, text};
use super::generator::Generator;
use super::library::CALLBACK_WORK;
use super::types::{Bindings, Type};
use crate::generate::Feature;

/// What a caller knows of a function.
#[derive(Clone)]
pub(super) struct Signature {
    pub name: String,
    pub parameters: Vec<(String, Type)>,
    pub result: Type,
    pub notation: Notation,
    /// See [`Frame::is_pure`](super::generator::Frame::is_pure).
    pub is_pure: bool,
    /// If it is recursive, the most that its first argument, which counts down, may be.
    pub depth: Option<usize>,
    pub work: usize,
}

/// How the source states a function's type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    /// `f(x)`
    Inferred,
    /// `f(x) :: Int -> Int`
    Arrow,
    /// `f(x : Int) : Int`
    Inline,
    /// `int f(int x)`
    TypeFirst,
}

impl Signature {
    /// What comes before the function's body.
    pub(super) fn heading(&self, dialect: Dialect) -> String {
        let (name, result) = (&self.name, self.result.written(dialect));
        let each = |show: &dyn Fn(&str, String) -> String| -> Vec<String> {
            self.parameters.iter().map(|(name, type_)| show(name, type_.written(dialect))).collect()
        };
        let names = each(&|name, _| name.to_owned()).join(", ");
        match self.notation {
            Notation::TypeFirst => {
                format!(
                    "{result} {name}({})",
                    each(&|name, type_| format!("{type_} {name}")).join(", ")
                )
            }
            Notation::Arrow => {
                format!("{name}({names}) :: {}-> {result}", each(&|_, type_| type_ + " ").concat())
            }
            Notation::Inline => {
                format!(
                    "{name}({}) : {result}",
                    each(&|name, type_| format!("{name} : {type_}")).join(", ")
                )
            }
            Notation::Inferred => format!("{name}({names})"),
        }
    }

    pub(super) fn is_written(&self) -> bool {
        self.notation != Notation::Inferred
    }

    pub(super) fn parameter_types(&self) -> Vec<Type> {
        self.parameters.iter().map(|(_, type_)| type_.clone()).collect()
    }

    /// The types of the arguments after which it has the type `wanted`, if there are any such.
    fn arguments_for(&self, wanted: &Type) -> Option<(Vec<Type>, Bindings)> {
        let whole = Type::curried(&self.parameter_types(), &self.result);
        let (mut arguments, result) = whole.uncurried();
        let missing = arguments.split_off(arguments.len().checked_sub(wanted.uncurried().0.len())?);
        let mut bindings = Bindings::new();
        let leaves_depth_open = self.depth.is_some() && arguments.is_empty();
        (!leaves_depth_open && Type::curried(&missing, result).matches(wanted, &mut bindings))
            .then_some((arguments, bindings))
    }
}

impl Generator {
    /// A named function, with as many arguments as make it a `type_`.
    pub(super) fn call(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        self.call_of(type_, depth, self.has(Feature::EvaluationOrder))
    }

    /// The same for a call that is a whole statement, so that its effects have no order to depend on.
    pub(super) fn lone_call(&mut self, type_: &Type) -> Option<Fragment> {
        self.call_of(type_, 1, !self.frame.is_pure)
    }

    fn call_of(&mut self, type_: &Type, depth: usize, takes_effects: bool) -> Option<Fragment> {
        // Closures that wrap closures round a loop could take exponential time.
        let most = if self.frame.repeats == 1 { 2 * CALLBACK_WORK } else { CALLBACK_WORK };
        let candidates = self.functions.iter().filter(|function| {
            let is_affordable = match type_ {
                Type::Function(..) => function.work <= most && self.frame.affords(0),
                _ => self.frame.affords(function.work),
            };
            is_affordable
                && (takes_effects || function.is_pure)
                && function.arguments_for(type_).is_some()
        });
        let function = self.random.recent(candidates)?;
        self.apply(&function, type_, depth)
    }

    /// Applies `function` to as many arguments as make it a `type_`.
    pub(super) fn apply(
        &mut self,
        function: &Signature,
        type_: &Type,
        depth: usize,
    ) -> Option<Fragment> {
        let (types, mut bindings) = function.arguments_for(type_)?;
        let types: Vec<Type> =
            types.iter().map(|type_| self.instantiate(type_, &mut bindings)).collect();
        let is_pointer = |type_: &&Type| matches!(type_, Type::Pointer(_));
        if !types.iter().filter(is_pointer).all(|type_| self.pointer(type_).is_some()) {
            return None;
        }
        self.frame.spend(function.work);
        let is_determined = function.is_written() && bindings.is_empty();
        let argument = |(index, type_)| match function.depth {
            Some(most) if index == 0 => text(&self.random.within(1..=most).to_string()),
            _ if is_determined => self.expression_or_nil(type_, depth),
            _ => self.expression(type_, depth),
        };
        let arguments = types.iter().enumerate().map(argument).collect();
        Some(if function.parameters.is_empty() {
            text(&format!("{}()", function.name))
        } else {
            self.supply(text(&function.name), arguments)
        })
    }

    /// A call of a function value that is in scope.
    pub(super) fn call_value(&mut self, type_: &Type, depth: usize) -> Option<Fragment> {
        let place = self.place(|place| arguments_until(&place.type_, type_).is_some())?;
        self.frame.affords(0).then_some(())?;
        self.frame.spend(CALLBACK_WORK);
        let types = arguments_until(&place.type_, type_)?;
        let arguments = types.iter().map(|type_| self.expression(type_, depth)).collect();
        Some(self.supply(place.read(), arguments))
    }

    /// Gives the arguments all at once, or in SPL sometimes in two goes.
    fn supply(&mut self, callee: Fragment, mut arguments: Vec<Fragment>) -> Fragment {
        if arguments.is_empty() {
            return callee;
        }
        let may_split = self.needs(&[Feature::HigherOrder, Feature::Postfix]).is_some();
        if may_split && arguments.len() > 1 && self.random.percent(10) {
            let later = arguments.split_off(self.random.within(1..=arguments.len() - 1));
            return fill("$(@)(@)", [callee, joined(arguments, ", "), joined(later, ", ")]);
        }
        fill("$(@)", [callee, joined(arguments, ", ")])
    }
}

/// The types of the one or more arguments after which a `function` is a `wanted`.
fn arguments_until(mut function: &Type, wanted: &Type) -> Option<Vec<Type>> {
    let mut arguments = Vec::new();
    while let Type::Function(parameter, result) = function {
        arguments.push((**parameter).clone());
        if **result == *wanted {
            return Some(arguments);
        }
        function = result;
    }
    None
}
