//! The invariants of the dynamic IRs that their types cannot hold:
//!
//! - a variable is used only in its scope, and is bound once in its function;
//! - what binds variables for later is an item of a block;
//! - every global and function that is named exists, and none is defined twice;
//! - primitives and invoked functions get the right number of operands.

use super::any::{Expr, ExprForm, Program, Visit, walk_expr};
use nanopass::{Diagnostic, Name, Span, Symbol, Syntax, embed};
use rustc_hash::{FxHashMap, FxHashSet};

/// Verifies a program in any IR of this family, or in one that has no forms beyond theirs.
pub fn verify(program: &impl Syntax) -> Result<(), Diagnostic> {
    let program: Program = embed(program)?;
    let mut verifier = Verifier::default();
    let functions = program.functions.iter().map(|each| (each.name, Some(each.parameters.len())));
    for (name, arity) in program.globals.iter().map(|&name| (name, None)).chain(functions) {
        let is_new = verifier.arities.insert(name, arity).is_none();
        verifier.require(is_new, program.span, || format!("`{name}` is defined twice"));
    }
    let functions = program.functions.iter().map(|each| (&each.parameters[..], &each.body));
    for (parameters, body) in functions.chain([(&[][..], &program.body)]) {
        verifier.bound = FxHashSet::default();
        verifier.function(parameters, body);
    }
    verifier.complaint.map_or(Ok(()), Err)
}

#[derive(Default)]
struct Verifier {
    /// The number of parameters of each function. A global has none.
    arities: FxHashMap<Symbol, Option<usize>>,
    bound: FxHashSet<Name>,
    in_scope: FxHashSet<Name>,
    /// The first thing found wrong.
    complaint: Option<Diagnostic>,
}

impl Verifier {
    fn require(&mut self, holds: bool, span: Span, message: impl FnOnce() -> String) {
        if !holds && self.complaint.is_none() {
            self.complaint = Some(Diagnostic::error(span, message()));
        }
    }

    fn bind(&mut self, names: &[Name], span: Span) {
        for &name in names {
            let is_new = self.bound.insert(name);
            self.require(is_new, span, || format!("{name} is bound twice"));
            self.in_scope.insert(name);
        }
    }

    fn unbind(&mut self, names: &[Name]) {
        names.iter().for_each(|name| _ = self.in_scope.remove(name));
    }

    fn mention(&mut self, name: Name, span: Span) {
        self.require(self.in_scope.contains(&name), span, || format!("{name} is not in scope"));
    }

    fn function(&mut self, parameters: &[Name], body: &Expr) {
        self.bind(parameters, body.span);
        self.visit_expr(body);
        self.unbind(parameters);
    }

    /// Gives the variables that it binds.
    fn item(&mut self, item: &Expr) -> Vec<Name> {
        let mut names = Vec::new();
        match &*item.form {
            ExprForm::Declare { name, value } => {
                self.visit_expr(value);
                names.push(*name);
                self.bind(&names, item.span);
            }
            ExprForm::Group { functions } => {
                names.extend(functions.iter().map(|function| function.name));
                self.bind(&names, item.span);
                functions.iter().for_each(|each| self.function(&each.parameters, &each.body));
            }
            ExprForm::Closures { closures } => {
                names.extend(closures.iter().map(|closure| closure.name));
                self.bind(&names, item.span);
                for closure in closures {
                    let code = closure.code;
                    let is_code = self.arities.get(&code) > Some(&Some(0));
                    self.require(is_code, item.span, || format!("`{code}` cannot take a closure"));
                    closure.captures.iter().for_each(|&name| self.mention(name, item.span));
                }
            }
            _ => self.visit_expr(item),
        }
        names
    }
}

impl Visit<'_> for Verifier {
    fn visit_expr(&mut self, expr: &Expr) {
        use ExprForm::*;
        let span = expr.span;
        match &*expr.form {
            Block { items } => {
                let names: Vec<_> = items.iter().flat_map(|item| self.item(item)).collect();
                return self.unbind(&names);
            }
            Lambda { parameters, body } => return self.function(parameters, body),
            Local { name } => self.mention(*name, span),
            Captured { closure, code, .. } => {
                self.mention(*closure, span);
                let is_code = self.arities.get(code) > Some(&Some(0));
                self.require(is_code, span, || format!("`{code}` cannot take a closure"));
            }
            Declare { .. } | Group { .. } | Closures { .. } => {
                self.require(false, span, || "this must be an item of a block".to_owned());
            }
            Global { name } => {
                let exists = self.arities.contains_key(name);
                self.require(exists, span, || format!("`{name}` is not defined"));
            }
            SetGlobal { name, .. } => {
                let is_global = self.arities.get(name) == Some(&None);
                self.require(is_global, span, || format!("there is no global `{name}`"));
            }
            Invoke { function, arguments } => {
                let count = arguments.len();
                let fits = self.arities.get(function) == Some(&Some(count));
                self.require(fits, span, || format!("`{function}` cannot take {count} arguments"));
            }
            Primitive { primitive, operands } => {
                let count = operands.len();
                let fits = primitive.takes(count);
                self.require(fits, span, || format!("`{primitive}` cannot take {count} operands"));
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}
