//! Overloading by dictionary passing, as for Haskell's type classes. An *instance* is the code of one
//! method at one type:
//!
//! ```text
//! show(x) { print(x); }      =>      show(print, x) { print(x); }
//! show(True);                        show($showBool, True);
//! ```

mod specialise;

use super::support::instance::Instance;
use nanopass::{Name, Symbol, pass, translate};
use rustc_hash::FxHashMap;
use specialise::{Code, Specialisations};
use splc_irs::spl::explicit::{Expr, ExprForm, Routine};
use splc_irs::spl::fieldless::Scheme;
use splc_irs::spl::{Constructor, Method, Rules, Type, explicit, fieldless};
use splc_irs::{Binary, Operation, Unary};

/// Resolves overloading, and drops the types.
///
/// Where the type is known, a method becomes a primitive or a call of a function for that type.
/// A polymorphic function takes a closure for each method that it needs.
#[pass]
pub(super) fn pass_instances(program: fieldless::Program) -> explicit::Program {
    let overloaded = program.functions.iter().filter(|function| !function.scheme.needs.is_empty());
    let mut passer = Passer {
        rules: program.dialect.rules(),
        schemes: overloaded.map(|function| (function.name, function.scheme.clone())).collect(),
        given: Vec::new(),
        specialisations: Specialisations::default(),
    };
    let mut program = passer.program(program);
    passer.specialisations.define(&mut program.functions);
    program
}

struct Passer {
    rules: &'static Rules,
    /// Those of the functions that need methods.
    schemes: FxHashMap<Symbol, Scheme>,
    /// The parameters that hold the current function's methods.
    given: Vec<((Method, u32), Name)>,
    specialisations: Specialisations,
}

#[translate(fieldless => explicit, Function => Routine, Global => Variable, drops(type_))]
impl Passer {
    fn function(&mut self, function: fieldless::Function) -> Routine {
        let fieldless::Function { span, name, author, scheme, parameters, body, .. } = function;
        self.given = scheme.needs.iter().map(|&need| (need, Name::fresh("method"))).collect();
        let parameters = self.given.iter().map(|&(_, name)| name).chain(parameters).collect();
        Routine { span, name, author, parameters, body: self.statement(body) }
    }

    fn on_reference(&mut self, name: Symbol, types: Vec<Type>) -> Expr {
        let Some(Scheme { variables, needs, .. }) = self.schemes.get(&name).cloned() else {
            return Expr::instantiate(name, Vec::new());
        };
        let instances = needs.into_iter().map(|(method, variable)| {
            let code = self.code(method, &Type::variable(variable).substitute(&variables, &types));
            self.closure(code, method.arity())
        });
        Expr::instantiate(name, instances.collect())
    }

    fn on_overloaded(&mut self, method: Method, type_: Type, operands: Vec<Expr>) -> Expr {
        // Any list can be compared with `[]` as a word.
        let has_constant = operands.iter().any(|each| matches!(*each.form, ExprForm::Word { .. }));
        let code = match method {
            Method::Equal | Method::NotEqual if has_constant => {
                Resolved::Known(Code::Primitive(Binary::Equal.into()))
            }
            _ => self.code(method, &type_),
        };
        let call = match code {
            Resolved::Known(Code::Primitive(Operation::Binary(Binary::Equal)))
                if method == Method::NotEqual =>
            {
                return Expr::primitive(Binary::NotEqual.into(), operands);
            }
            Resolved::Known(code) => code.call(operands),
            Resolved::Given(name) => Expr::apply(Expr::local(name), operands),
            Resolved::Composed(function, parts) => {
                Expr::invoke(function, parts.into_iter().chain(operands).collect())
            }
        };
        match method {
            Method::NotEqual => Expr::primitive(Unary::Not.into(), vec![call]),
            _ => call,
        }
    }
}

/// An instance, as the current function can reach it.
enum Resolved {
    Known(Code),
    Given(Name),
    /// A function of the library, and the closures that it takes first.
    Composed(Symbol, Vec<Expr>),
}

impl Passer {
    fn code(&mut self, method: Method, type_: &Type) -> Resolved {
        let instance = Instance::of(method, type_, self.rules).expect("its needs were gathered");
        self.resolve(instance, method.arity())
    }

    fn resolve(&mut self, instance: Instance, arity: usize) -> Resolved {
        match instance {
            Instance::Primitive(operation) => Resolved::Known(Code::Primitive(operation)),
            Instance::Given(method, variable) => {
                match self.given.iter().find(|(need, _)| *need == (method, variable)) {
                    Some(&(_, name)) => Resolved::Given(name),
                    // A type that nothing determines might as well be `Int`.
                    None => self.code(method, &Type::new(Constructor::Int, Vec::new())),
                }
            }
            Instance::Library(function, parts) => {
                let parts: Vec<_> =
                    parts.into_iter().map(|part| self.resolve(part, arity)).collect();
                let known = parts.iter().map(|part| match part {
                    Resolved::Known(code) => Some(*code),
                    _ => None,
                });
                match known.collect() {
                    Some(known) => Resolved::Known(self.specialisations.of(function.into(), known)),
                    None => {
                        let closures = parts.into_iter().map(|part| self.closure(part, arity));
                        Resolved::Composed(function.into(), closures.collect())
                    }
                }
            }
        }
    }

    fn closure(&mut self, resolved: Resolved, arity: usize) -> Expr {
        match resolved {
            Resolved::Known(code) => {
                Expr::bind(self.specialisations.function(code, arity), Vec::new())
            }
            Resolved::Given(name) => Expr::local(name),
            Resolved::Composed(function, parts) => Expr::bind(function, parts),
        }
    }
}
