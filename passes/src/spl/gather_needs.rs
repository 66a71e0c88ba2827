//! A *method* is an overloaded operation: printing, or a comparison. A *need* is what Haskell calls a
//! class constraint. `show(x) { print([x]); }` needs `print` at the type of `x`, and so does a function
//! that passes a polymorphic value of its own to `show`. `pass-instances` later makes each need a
//! parameter.

use super::support::instance::Instance;
use super::support::notation::Notation;
use super::support::partial_calls::too_few_arguments;
use nanopass::{Diagnostic, Name, Node, Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::spl::inferred::*;
use splc_irs::spl::names::MAIN;
use splc_irs::spl::{Complaint, Dialect, Method, Type};

/// Finds the methods that each polymorphic function needs at its type variables.
///
/// A need passes from a function to those that use it, until it meets a known type. It is an error
/// if that type lacks the method, or if nothing determines the type.
#[pass]
pub(super) fn gather_needs(program: &mut Program) {
    let arities = program.functions.iter().map(|it| (it.name, it.parameters.len())).collect();
    let mut sites = Sites { arities, ..Sites::default() };
    program.walk(|statement: &Statement| {
        if let StatementForm::Declare { name, value } = &*statement.form {
            let call = sites.partial_call(value);
            sites.partial_variables.extend(call.map(|call| (*name, call)));
        }
    });
    program.globals.iter().for_each(|global| global.walk(|expr| sites.add(expr, None)));
    for (position, function) in program.functions.iter().enumerate() {
        function.walk(|expr| sites.add(expr, Some(position)));
    }
    let mut gatherer = Gatherer {
        dialect: program.dialect,
        // After an error, a type may be open only because the code that would settle it is wrong.
        reports_open_types: program.errors.is_empty() && !program.dialect.rules().defaults_to_int,
        sites,
        functions: &mut program.functions,
        errors: &mut program.errors,
    };
    while let Some(demand) = gatherer.sites.demands.pop() {
        gatherer.meet(&demand);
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
    demands: Vec<Demand>,
    /// Where each polymorphic function is used, and at which types.
    uses: FxHashMap<Symbol, Vec<(Site, Vec<Type>)>>,
    arities: FxHashMap<Symbol, usize>,
    /// The error for each variable that starts as a call with too few arguments.
    partial_variables: FxHashMap<Name, Diagnostic>,
    /// The same for each site that has such a call, or such a variable, as an operand.
    partial_operands: FxHashMap<Span, Diagnostic>,
}

impl Sites {
    fn add(&mut self, expr: &Expr, owner: Option<usize>) {
        let site = Site { owner, span: expr.span };
        match &*expr.form {
            ExprForm::Call { function, arguments } => self.note_operands(function.span, arguments),
            ExprForm::Overloaded { method, type_, operands } => {
                self.note_operands(site.span, operands);
                self.demands.push(Demand { site, method: *method, type_: type_.clone() });
            }
            ExprForm::Reference { name, types } if !types.is_empty() => {
                self.uses.entry(*name).or_default().push((site, types.clone()));
            }
            _ => {}
        }
    }

    fn note_operands(&mut self, site: Span, operands: &[Expr]) {
        let call = operands.iter().find_map(|operand| self.partial_call(operand));
        self.partial_operands.extend(call.map(|call| (site, call)));
    }

    fn partial_call(&self, expr: &Expr) -> Option<Diagnostic> {
        match &*expr.form {
            ExprForm::Local { name } => self.partial_variables.get(name).cloned(),
            ExprForm::Call { function, arguments } => {
                let ExprForm::Reference { name, .. } = *function.form else { return None };
                let (wanted, given) = (*self.arities.get(&name)?, arguments.len());
                (given < wanted).then(|| too_few_arguments(name, expr.span, wanted, given))
            }
            _ => None,
        }
    }
}

struct Gatherer<'a> {
    dialect: Dialect,
    reports_open_types: bool,
    sites: Sites,
    functions: &'a mut [Function],
    errors: &'a mut Vec<Complaint>,
}

impl Gatherer<'_> {
    fn meet(&mut self, demand: &Demand) {
        match Instance::of(demand.method, &demand.type_, self.dialect.rules()) {
            Ok(instance) => {
                instance.for_each_given(&mut |method, variable| self.need(demand, method, variable))
            }
            Err(_) => {
                let mut error = self.error(demand, "a function cannot be");
                if let Some(call) = self.sites.partial_operands.get(&demand.site.span) {
                    error = call.clone().with_label(demand.site.span, error.message);
                } else {
                    error = error.with_note("to use its result, call it, as in `f()` or `f(x)`");
                }
                self.errors.push(error.into());
            }
        }
    }

    /// Has the function that `demand` is in take a method from its callers.
    fn need(&mut self, demand: &Demand, method: Method, variable: u32) {
        let owner = demand.site.owner.and_then(|owner| {
            let variables = &self.functions[owner].scheme.variables;
            Some((owner, variables.iter().position(|&each| each == variable)?))
        });
        let Some((owner, position)) = owner else {
            let advice = "declare a variable with the type that you mean, as in `[Int] none = [];`";
            return self.report_open(demand, advice);
        };
        let Function { name, parameters, scheme, .. } = &mut self.functions[owner];
        if parameters.is_empty() && !self.dialect.rules().defaults_to_int {
            self.report_open(
                demand,
                "a function without parameters cannot leave that to its callers",
            );
        } else if *name == MAIN {
            // The entry passes it no methods, so the type counts as `Int`.
        } else if !scheme.needs.contains(&(method, variable)) {
            scheme.needs.push((method, variable));
            for (site, types) in self.sites.uses.get(name).into_iter().flatten() {
                self.sites.demands.push(Demand {
                    site: *site,
                    method,
                    type_: types[position].clone(),
                });
            }
        }
    }

    fn report_open(&mut self, demand: &Demand, note: &str) {
        if self.reports_open_types {
            let error = self.error(demand, "it is ambiguous which type is").with_note(note);
            self.errors.push(error.into());
        }
    }

    /// An error whose message is `start`, and then "printed" or "compared".
    fn error(&self, demand: &Demand, start: &str) -> Diagnostic {
        let verb = if demand.method.comparison().is_some() { "compared" } else { "printed" };
        let type_ = Notation::new(self.dialect).write(&demand.type_);
        let type_ = match demand.method {
            Method::PrintList | Method::ShowList => format!("[{type_}]"),
            _ => type_,
        };
        Diagnostic::error(demand.site.span, format!("{start} {verb}"))
            .with_remark(format!("a value of type `{type_}` is {verb} here"))
    }
}
