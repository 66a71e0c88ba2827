//! The invariants of the IRs from `checked` to `saturated` that their types cannot hold:
//!
//! - a variable is used only in its scope;
//! - every area, global and function that is named exists, and none is defined twice;
//! - an object comes from a variable, a pointer, a call or a construction;
//! - functions, methods and operations get the right number of types and operands.

use super::any::{Expr, ExprForm, Function, Place, PlaceForm, Program};
use crate::Operation;
use nanopass::{Diagnostic, Node, Symbol, Syntax, verify_scopes, widen_once};
use rustc_hash::FxHashMap;
use std::fmt::Display;

/// Verifies a program in any IR of this family that can be run.
pub fn verify(program: &impl Syntax) -> Result<(), Diagnostic> {
    let program = &*widen_once::<Program>(program)?;
    let areas = program.areas.iter().map(|area| (area.name, Meaning::Area));
    let globals = program.globals.iter().map(|global| (global.name, Meaning::Global));
    let functions = program.functions.iter().map(|each| (each.name, Meaning::Function(each)));
    let mut names = TopLevel(FxHashMap::default());
    for (name, meaning) in areas.chain(globals).chain(functions) {
        if names.0.insert(name, meaning).is_some() {
            return Err(Diagnostic::error(program.span, format!("`{name}` is defined twice")));
        }
    }
    verify_scopes(program)?;
    program.check_each(|expr: &Expr| names.check(&expr.form))?;
    program.check_each(|place: &Place| match *place.form {
        PlaceForm::GlobalPlace { name } => names.global(name),
        _ => Ok(()),
    })
}

struct TopLevel<'a>(FxHashMap<Symbol, Meaning<'a>>);

enum Meaning<'a> {
    Area,
    Global,
    Function(&'a Function),
}

impl TopLevel<'_> {
    /// Checks one node, apart from its children.
    fn check(&self, form: &ExprForm) -> Result<(), String> {
        use ExprForm::*;
        let count = |fits: bool, what: &dyn Display, given: usize| {
            if fits { Ok(()) } else { Err(format!("`{what}` cannot take {given} operands")) }
        };
        match form {
            ReadGlobal { name } | GlobalAddress { name } => self.global(*name),
            AreaAddress { name } | AreaSize { name }
                if !matches!(self.0.get(name), Some(Meaning::Area)) =>
            {
                Err(format!("there is no area `{name}`"))
            }
            Object { value, .. } => match *value.form {
                Local { .. } | Load { offset: 0, .. } | Call { .. } | Construct { .. } => Ok(()),
                _ => Err("this expression cannot give an object".to_owned()),
            },
            Reference { name, types } => count(
                self.function(*name)?.type_variables().len() == types.len(),
                name,
                types.len(),
            ),
            Invoke { function, arguments } => {
                let arity = self.function(*function)?.parameters.len();
                count(arguments.len() == arity, function, arguments.len())
            }
            Bind { function, arguments } | Instantiate { function, instances: arguments } => {
                let arity = self.function(*function)?.parameters.len();
                count(arguments.len() <= arity, function, arguments.len())
            }
            Overloaded { method, operands, .. } => {
                count(operands.len() == method.arity(), method, operands.len())
            }
            Primitive { operation, operands } => {
                let fits = *operation != Operation::Call && operation.takes(operands.len());
                if let Operation::ReadGlobal(name) | Operation::WriteGlobal(name) = *operation {
                    self.global(name)?;
                }
                count(fits, operation, operands.len())
            }
            _ => Ok(()),
        }
    }

    fn global(&self, name: Symbol) -> Result<(), String> {
        match self.0.get(&name) {
            Some(Meaning::Global) => Ok(()),
            _ => Err(format!("there is no global `{name}`")),
        }
    }

    fn function(&self, name: Symbol) -> Result<&Function, String> {
        match self.0.get(&name) {
            Some(Meaning::Function(function)) => Ok(function),
            _ => Err(format!("there is no function `{name}`")),
        }
    }
}
