//! The invariants of the IRs from `checked` to `saturated` that their types cannot hold:
//!
//! - a variable is used only in its scope;
//! - every area, global and function that is named exists, and none is defined twice;
//! - an object comes from a variable, a pointer, a call or a construction;
//! - functions, methods and operations get the right number of types and operands.

use super::any::*;
use crate::{Operation, Scope};
use nanopass::{Diagnostic, Name, Span, Symbol, Syntax, embed};
use rustc_hash::{FxHashMap, FxHashSet};

/// Verifies a program in any IR of this family that can be run.
pub fn verify(program: &impl Syntax) -> Result<(), Diagnostic> {
    let program: Program = embed(program)?;
    let globals = program.globals.iter().map(|global| global.definition().0);
    let functions = program.functions.iter().map(Function::definition);
    let mut seen = FxHashSet::default();
    let areas = program.areas.iter().map(|area| area.name);
    let function_names = functions.clone().map(|function| function.name);
    let mut names = areas.clone().chain(globals.clone()).chain(function_names);
    if let Some(name) = names.find(|&name| !seen.insert(name)) {
        return Err(Diagnostic::error(program.span, format!("`{name}` is defined twice")));
    }
    let mut verifier = Verifier {
        areas: areas.collect(),
        globals: globals.collect(),
        functions: functions.map(|function| (function.name, function)).collect(),
        scope: Scope::default(),
        complaint: None,
    };
    verifier.visit_program(&program);
    verifier.complaint.map_or(Ok(()), Err)
}

struct Verifier<'a> {
    areas: FxHashSet<Symbol>,
    globals: FxHashSet<Symbol>,
    functions: FxHashMap<Symbol, Definition<'a>>,
    scope: Scope<Name, ()>,
    /// The first thing found wrong.
    complaint: Option<Diagnostic>,
}

impl Visit<'_> for Verifier<'_> {
    fn visit_function(&mut self, function: &Function) {
        self.in_scope(|this| {
            function.definition().parameters.iter().for_each(|&name| this.scope.bind(name, ()));
            walk_function(this, function);
        });
    }

    fn visit_statement(&mut self, statement: &Statement) {
        if let StatementForm::If { then: first, otherwise: last, .. }
        | StatementForm::While { body: first @ last, .. } = &*statement.form
            && [first, last].iter().any(|arm| matches!(*arm.form, StatementForm::Declare { .. }))
        {
            self.check(statement.span, Err("a declaration must be an item of a block".to_owned()));
        }
        self.in_scope(|this| walk_statement(this, statement));
        if let StatementForm::Declare { name, .. }
        | StatementForm::Reserve { name }
        | StatementForm::Slot { name, .. } = *statement.form
        {
            self.scope.bind(name, ());
        }
    }

    fn visit_place(&mut self, place: &Place) {
        match *place.form {
            PlaceForm::LocalPlace { name } => self.check(place.span, self.local(name)),
            PlaceForm::GlobalPlace { name } => self.check(place.span, self.global(name)),
            _ => walk_place(self, place),
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.check(expr.span, self.check_form(&expr.form));
        self.in_scope(|this| walk_expr(this, expr));
    }
}

impl Verifier<'_> {
    /// Checks one node, apart from its children.
    fn check_form(&self, form: &ExprForm) -> Result<(), String> {
        let count = |fits: bool, what: &dyn std::fmt::Display, given: usize| {
            if fits { Ok(()) } else { Err(format!("`{what}` cannot take {given} operands")) }
        };
        match form {
            ExprForm::Local { name } | ExprForm::LocalAddress { name } => self.local(*name),
            ExprForm::ReadGlobal { name } | ExprForm::GlobalAddress { name } => self.global(*name),
            ExprForm::AreaAddress { name } | ExprForm::AreaSize { name }
                if !self.areas.contains(name) =>
            {
                Err(format!("there is no area `{name}`"))
            }
            ExprForm::Object { value, .. } => match *value.form {
                ExprForm::Local { .. }
                | ExprForm::Load { offset: 0, .. }
                | ExprForm::Call { .. }
                | ExprForm::Construct { .. } => Ok(()),
                _ => Err("this expression cannot give an object".to_owned()),
            },
            ExprForm::Reference { name, types } => {
                count(self.function(*name)?.type_variables.len() == types.len(), name, types.len())
            }
            ExprForm::Invoke { function, arguments } => {
                let arity = self.function(*function)?.parameters.len();
                count(arguments.len() == arity, function, arguments.len())
            }
            ExprForm::Bind { function, arguments }
            | ExprForm::Instantiate { function, instances: arguments } => {
                let arity = self.function(*function)?.parameters.len();
                count(arguments.len() <= arity, function, arguments.len())
            }
            ExprForm::Overloaded { method, operands, .. } => {
                count(operands.len() == method.arity(), method, operands.len())
            }
            ExprForm::Primitive { operation, operands } => {
                let fits = *operation != Operation::Call && operation.takes(operands.len());
                if let Operation::ReadGlobal(name) | Operation::WriteGlobal(name) = *operation {
                    self.global(name)?;
                }
                count(fits, operation, operands.len())
            }
            _ => Ok(()),
        }
    }

    fn local(&self, name: Name) -> Result<(), String> {
        self.scope.lookup(&name).copied().ok_or_else(|| format!("{name} is not in scope"))
    }

    fn global(&self, name: Symbol) -> Result<(), String> {
        self.globals.get(&name).map(drop).ok_or_else(|| format!("there is no global `{name}`"))
    }

    fn function(&self, name: Symbol) -> Result<&Definition<'_>, String> {
        self.functions.get(&name).ok_or_else(|| format!("there is no function `{name}`"))
    }

    fn in_scope(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.scope.clone();
        visit(self);
        self.scope = outer;
    }

    fn check(&mut self, span: Span, result: Result<(), String>) {
        if let (None, Err(message)) = (&self.complaint, result) {
            self.complaint = Some(Diagnostic::error(span, message));
        }
    }
}
