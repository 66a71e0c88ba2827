//! The types of generated expressions.

use super::Dialect;
use super::fragment::{Fragment, fill, operation, text};
use super::generator::Generator;
use crate::generate::Feature;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Int,
    Bool,
    Char,
    Void,
    /// A function that has this variable has a [witness] of it as a parameter.
    Variable(char),
    List(Rc<Type>),
    Pair(Rc<Type>, Rc<Type>),
    /// Curried.
    Function(Rc<Type>, Rc<Type>),
    Pointer(Rc<Type>),
    Object(Rc<Class>),
}

/// A class of &SPL. Its objects have the members `id`, which is an `Int`, and `item`.
#[derive(PartialEq)]
pub(super) struct Class {
    pub name: String,
    pub item: Type,
}

/// What a function's type variables stand for in one call.
pub(super) type Bindings = Vec<(char, Type)>;

/// The name of the parameter whose type is `variable`. It gives a function a value of that type to
/// start from, and keeps a call from leaving the variable open, which overloading would not allow.
pub(super) fn witness(variable: char) -> String {
    format!("x{variable}")
}

impl Type {
    pub(super) fn list(element: Type) -> Type {
        Type::List(element.into())
    }

    pub(super) fn curried(parameters: &[Type], result: &Type) -> Type {
        let curry = |rest: Type, first: &Type| Type::Function(first.clone().into(), rest.into());
        parameters.iter().rfold(result.clone(), curry)
    }

    /// All the arguments that it can be applied to, and the type that is then left.
    pub(super) fn uncurried(&self) -> (Vec<Type>, &Type) {
        let (mut parameters, mut result) = (Vec::new(), self);
        while let Type::Function(parameter, rest) = result {
            parameters.push((**parameter).clone());
            result = rest;
        }
        (parameters, result)
    }

    /// Whether its values can be printed and compared, at least in SPL.
    pub(super) fn is_data(&self) -> bool {
        use Type::*;
        !self.any(&|part| matches!(part, Void | Function(..) | Pointer(_) | Object(_)))
    }

    pub(super) fn is_polymorphic(&self) -> bool {
        self.any(&|part| matches!(part, Type::Variable(_)))
    }

    pub(super) fn holds_functions(&self) -> bool {
        self.any(&|part| matches!(part, Type::Function(..)))
    }

    /// Whether `holds` is true of this type or of any inside it.
    pub(super) fn any(&self, holds: &dyn Fn(&Type) -> bool) -> bool {
        holds(self)
            || match self {
                Type::List(inner) | Type::Pointer(inner) => inner.any(holds),
                Type::Pair(one, other) | Type::Function(one, other) => {
                    one.any(holds) || other.any(holds)
                }
                _ => false,
            }
    }

    /// Whether this type becomes `wanted` if its variables stand for data. Extends `bindings` so.
    pub(super) fn matches(&self, wanted: &Type, bindings: &mut Bindings) -> bool {
        use Type::*;
        match (self, wanted) {
            (Variable(variable), _) => match bindings.iter().find(|(name, _)| name == variable) {
                Some((_, bound)) => bound == wanted,
                None => {
                    bindings.push((*variable, wanted.clone()));
                    wanted.is_data()
                }
            },
            (List(inner), List(other)) | (Pointer(inner), Pointer(other)) => {
                inner.matches(other, bindings)
            }
            (Pair(a, b), Pair(c, d)) | (Function(a, b), Function(c, d)) => {
                a.matches(c, bindings) && b.matches(d, bindings)
            }
            _ => self == wanted,
        }
    }

    /// The type in `dialect`'s notation.
    pub(super) fn written(&self, dialect: Dialect) -> String {
        let written = |inner: &Type| inner.written(dialect);
        let either = |spl, splb| String::from(if dialect == Dialect::Splb { splb } else { spl });
        match self {
            Type::Int => either("Int", "int"),
            Type::Bool => either("Bool", "bool"),
            Type::Void => either("Void", "unit"),
            Type::Char => "Char".to_owned(),
            Type::Variable(variable) => variable.to_string(),
            Type::List(element) => format!("[{}]", written(element)),
            Type::Pair(first, second) => format!("({}, {})", written(first), written(second)),
            Type::Function(..) => {
                let (parameters, result) = self.uncurried();
                let parameters: Vec<String> = parameters.iter().map(written).collect();
                format!("({} -> {})", parameters.join(" "), written(result))
            }
            Type::Pointer(target) => format!("{}*", written(target)),
            Type::Object(class) => class.name.clone(),
        }
    }

    /// The shortest expression that has this type and no other, if it needs no declaration.
    pub(super) fn simplest(&self, dialect: Dialect) -> Option<Fragment> {
        let simplest = match self {
            Type::Int => text("0"),
            Type::Bool => text(if dialect == Dialect::Splb { "true" } else { "True" }),
            Type::Char => text("'a'"),
            Type::Variable(variable) => text(&witness(*variable)),
            Type::List(element) => operation("$ : []", [element.simplest(dialect)?]),
            Type::Pair(first, second) => {
                fill("(@, @)", [first.simplest(dialect)?, second.simplest(dialect)?])
            }
            _ => return None,
        };
        Some(simplest.typed(self))
    }
}

impl Generator {
    /// A type of data, with lists and pairs nested at most `depth` deep.
    pub(super) fn data_type(&mut self, depth: usize) -> Type {
        match self.random.within(if depth == 0 { 0..=12 } else { 0..=19 }) {
            0 | 1 => Type::Bool,
            2 if self.has(Feature::Chars) => Type::Char,
            3..=7 if !self.frame.variables.is_empty() => {
                Type::Variable(self.random.one_of(&self.frame.variables))
            }
            13..=16 if self.has(Feature::Lists) => Type::list(self.data_type(depth - 1)),
            17.. if self.has(Feature::Tuples) => {
                Type::Pair(self.data_type(depth - 1).into(), self.data_type(depth - 1).into())
            }
            _ => Type::Int,
        }
    }

    pub(super) fn function_type(&mut self) -> Type {
        let parameters = self.several(1..=3, |this| this.data_type(1));
        Type::curried(&parameters, &self.data_type(1))
    }

    /// The type of a parameter or a local variable.
    pub(super) fn variable_type(&mut self) -> Type {
        let takes_functions = self.has(Feature::HigherOrder) && !self.frame.is_callback();
        match self.random.within(0..=19) {
            0..=2 if takes_functions => self.function_type(),
            3 if takes_functions && self.has(Feature::Lists) => Type::list(self.function_type()),
            0..=3 if self.has(Feature::Pointers) && !self.frame.is_pure => {
                Type::Pointer(self.data_type(1).into())
            }
            4..=7 if self.has(Feature::Objects) => self.object_type().unwrap_or(Type::Int),
            _ => self.data_type(2),
        }
    }

    /// `type_` with its variables replaced. Those that are not yet bound are bound at random.
    pub(super) fn instantiate(&mut self, type_: &Type, bindings: &mut Bindings) -> Type {
        let mut inner = |type_: &Type| Rc::new(self.instantiate(type_, bindings));
        match type_ {
            Type::List(element) => Type::List(inner(element)),
            Type::Pointer(target) => Type::Pointer(inner(target)),
            Type::Pair(first, second) => Type::Pair(inner(first), inner(second)),
            Type::Function(parameter, result) => Type::Function(inner(parameter), inner(result)),
            Type::Variable(variable) => {
                let bound = bindings.iter().find(|(name, _)| name == variable);
                bound.map(|(_, type_)| type_.clone()).unwrap_or_else(|| {
                    let type_ = self.data_type(1);
                    bindings.push((*variable, type_.clone()));
                    type_
                })
            }
            _ => type_.clone(),
        }
    }
}
