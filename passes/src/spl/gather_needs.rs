use super::instance::Instance;
use super::notation::Notation;
use nanopass::{Diagnostic, Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::spl::inferred::*;
use splc_irs::spl::{Method, Type};

/// Finds the methods that each polymorphic function needs at its type variables.
///
/// A need passes from a function to those that use it, until it meets a known type. It is an error
/// if that type lacks the method, or if nothing determines the type.
#[pass]
pub fn gather_needs(program: &mut Program) {
    let Program { dialect, errors, globals, functions, .. } = program;
    let mut sites = Sites::default();
    globals.iter().for_each(|global| sites.visit_global(global));
    for (position, function) in functions.iter().enumerate() {
        sites.owner = Some(position);
        sites.visit_function(function);
    }

    // After an error, a type may be open only because the code that would settle it is wrong.
    let reports_ambiguity = errors.is_empty();
    let Sites { mut demands, uses, .. } = sites;
    while let Some(demand) = demands.pop() {
        let Ok(instance) = Instance::of(demand.method, &demand.type_, dialect.rules()) else {
            errors.push(demand.impossible().into());
            continue;
        };
        instance.for_each_given(&mut |method, variable| {
            let owner = demand.site.owner.map(|owner| &mut functions[owner]);
            let position =
                |owner: &Function| owner.scheme.variables.iter().position(|&each| each == variable);
            let Some((position, owner)) = owner.and_then(|owner| Some((position(owner)?, owner)))
            else {
                errors.extend(reports_ambiguity.then(|| demand.ambiguous().into()));
                return;
            };
            if owner.parameters.is_empty() {
                errors.extend(reports_ambiguity.then(|| demand.without_parameters(owner).into()));
            } else if !owner.scheme.needs.contains(&(method, variable)) {
                owner.scheme.needs.push((method, variable));
                demands.extend(uses.get(&owner.name).into_iter().flatten().filter_map(
                    |(site, types)| {
                        Some(Demand { site: *site, method, type_: types.get(position)?.clone() })
                    },
                ));
            }
        });
    }
}

#[derive(Clone, Copy)]
struct Site {
    /// The position of the function that it is in, unless it is in a global.
    owner: Option<usize>,
    span: Span,
}

/// A place that needs a method at a type.
struct Demand {
    site: Site,
    method: Method,
    type_: Type,
}

#[derive(Default)]
struct Sites {
    owner: Option<usize>,
    demands: Vec<Demand>,
    /// Where each polymorphic function is used, and at which types.
    uses: FxHashMap<Symbol, Vec<(Site, Vec<Type>)>>,
}

impl Visit<'_> for Sites {
    fn visit_expr(&mut self, expr: &Expr) {
        let site = Site { owner: self.owner, span: expr.span };
        match &*expr.form {
            ExprForm::Overloaded { method, type_, .. } => {
                self.demands.push(Demand { site, method: *method, type_: type_.clone() });
            }
            ExprForm::Reference { name, types } if !types.is_empty() => {
                self.uses.entry(*name).or_default().push((site, types.clone()));
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}

impl Demand {
    fn impossible(&self) -> Diagnostic {
        self.error(format!("a function cannot be {}", self.participle()))
    }

    fn ambiguous(&self) -> Diagnostic {
        self.error(format!("the type of what is {} here is ambiguous", self.participle()))
            .with_note("declare a variable with the type that you mean, as in `[Int] none = [];`")
    }

    fn without_parameters(&self, owner: &Function) -> Diagnostic {
        let message = format!("what is {} here has no fixed type", self.participle());
        self.error(message)
            .with_label(owner.span, "a function without parameters cannot be overloaded")
    }

    fn error(&self, message: String) -> Diagnostic {
        let (verb, type_) = (self.participle(), Notation::default().write(&self.type_));
        let type_ = match self.method {
            Method::PrintList | Method::ShowList => format!("[{type_}]"),
            _ => type_,
        };
        Diagnostic::error(self.site.span, message).with_remark(format!("a `{type_}` is {verb}"))
    }

    fn participle(&self) -> &'static str {
        if self.method.comparison().is_some() { "compared" } else { "printed" }
    }
}
