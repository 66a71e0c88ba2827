//! One function for each method at each known type.

use crate::spl::support::instance::SAME_FUNCTION;
use indexmap::IndexMap;
use nanopass::{Name, Node, Symbol, build};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::spl::explicit::{self, *};
use splc_irs::spl::names::LIBRARY_PREFIX;
use splc_irs::{Author, Binary, Operation};

/// What carries out a method at a known type. It takes only the operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Code {
    Primitive(Operation),
    Function(Symbol),
}

impl Code {
    pub(super) fn call(self, operands: Vec<Expr>) -> Expr {
        match self {
            Code::Primitive(operation) => Expr::primitive(operation, operands),
            Code::Function(function) => Expr::invoke(function, operands),
        }
    }
}

/// The functions that have been asked for, under their names.
#[derive(Default)]
pub(super) struct Specialisations {
    copies: IndexMap<(Symbol, Vec<Code>), Symbol, FxBuildHasher>,
    wrappers: IndexMap<(Operation, usize), Symbol, FxBuildHasher>,
    compares_functions: bool,
}

impl Specialisations {
    /// A copy of the library's `function`, with `parts` in place of its first parameters.
    pub(super) fn of(&mut self, function: Symbol, parts: Vec<Code>) -> Code {
        self.compares_functions |= function == SAME_FUNCTION;
        if parts.is_empty() {
            return Code::Function(function);
        }
        let number = self.copies.len() + 1;
        let copy = self.copies.entry((function, parts));
        Code::Function(*copy.or_insert_with(|| format!("{function}.for{number}").into()))
    }

    /// A function that does what `code` does.
    pub(super) fn function(&mut self, code: Code, arity: usize) -> Symbol {
        match code {
            Code::Function(function) => function,
            Code::Primitive(operation) => *(self.wrappers.entry((operation, arity)))
                .or_insert_with(|| format!("{LIBRARY_PREFIX}{operation}").into()),
        }
    }

    /// Adds them to `functions`, which include the library.
    pub(super) fn define(self, functions: &mut Vec<Routine>) {
        let positions: FxHashMap<Symbol, usize> =
            functions.iter().zip(0..).map(|(function, at)| (function.name, at)).collect();
        for ((original, parts), name) in self.copies {
            let mut copy = Routine { name, ..functions[positions[&original]].clone() };
            let known: FxHashMap<_, _> = copy.parameters.drain(..parts.len()).zip(parts).collect();
            copy.rewrite(|expr: &mut Expr| {
                if let ExprForm::Apply { closure, arguments } = &mut *expr.form
                    && let ExprForm::Local { name } = &*closure.form
                    && let Some(code) = known.get(name)
                {
                    *expr = code.call(std::mem::take(arguments));
                }
            });
            functions.push(copy);
        }
        for ((operation, arity), name) in self.wrappers {
            let parameters: Vec<_> = (0..arity).map(|_| Name::fresh("operand")).collect();
            let operands = parameters.iter().copied().map(Expr::local).collect();
            let body = Statement::return_(Expr::primitive(operation, operands));
            functions.push(Routine::new(name, Author::Library, parameters, body));
        }
        functions.extend(self.compares_functions.then(same_function));
    }
}

/// Each mention of an overloaded function makes a closure, so it is their code that must be the same.
/// A variable that has no function yet is zero.
fn same_function() -> Routine {
    let [one, other] = ["one", "other"].map(Name::fresh);
    let code = |closure| Expr::primitive(Operation::Field(0), vec![Expr::local(closure)]);
    let equal = Operation::from(Binary::Equal);
    let body = build!(explicit::Return(Or(
        Primitive(equal, [Local(one), Local(other)]),
        And(Local(one), And(Local(other), Primitive(equal, [code(one), code(other)])))
    )));
    Routine::new(SAME_FUNCTION.into(), Author::Library, vec![one, other], body)
}
