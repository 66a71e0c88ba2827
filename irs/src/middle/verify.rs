//! The invariants of the IRs from `core` to `blocks` that their types cannot hold:
//!
//! - a variable is used only in its scope, and a closure does not assign to one that it captures;
//! - a declaration is an item of a block;
//! - every address, global and label that is named exists, and none is defined twice;
//! - a graph has a first block, and nothing jumps to that;
//! - operations and direct calls have the right number of operands.

use super::any::{Expr, ExprForm, Program, Visit, for_each_expr, walk_expr};
use crate::symbols::Symbols;
use crate::{Operation, Scope};
use nanopass::{Diagnostic, Name, Span, Syntax, embed};
use rustc_hash::FxHashSet;

/// Verifies a program whose variables are declared.
pub fn verify_scopes(program: &impl Syntax) -> Result<(), Diagnostic> {
    verify(&embed(program)?, Variables::Declared)
}

/// Verifies a program whose variables are declared, each under a name of its own.
pub fn verify_unique_names(program: &impl Syntax) -> Result<(), Diagnostic> {
    verify(&embed(program)?, Variables::DeclaredOnce)
}

/// Verifies a program in which assigning to a variable brings it into being.
pub fn verify_assignments(program: &impl Syntax) -> Result<(), Diagnostic> {
    verify(&embed(program)?, Variables::Assigned)
}

#[derive(Clone, Copy, PartialEq)]
enum Variables {
    Declared,
    DeclaredOnce,
    Assigned,
}

fn verify(program: &Program, variables: Variables) -> Result<(), Diagnostic> {
    let mut functions = Vec::new();
    for function in &program.functions {
        functions.push((function.name, function.parameters.len()));
        for_each_expr(&function.body, |expr| {
            if let ExprForm::Code { name, parameters, .. } = &*expr.form {
                functions.push((*name, parameters.len()));
            }
        });
    }
    let symbols = Symbols::collect(&program.statics, functions)
        .map_err(|message| Diagnostic::error(program.span, message))?;
    for function in &program.functions {
        let mut verifier = Verifier {
            symbols: &symbols,
            variables,
            scope: Scope::default(),
            declared: FxHashSet::default(),
            labels: FxHashSet::default(),
            nesting: 0,
            complaint: None,
        };
        verifier.function(&function.parameters, &function.body);
        if let Some((span, message)) = verifier.complaint {
            return Err(Diagnostic::error(span, format!("in `{}`: {message}", function.name)));
        }
    }
    Ok(())
}

struct Verifier<'a> {
    symbols: &'a Symbols,
    variables: Variables,
    /// For each variable, how many lambdas surround its declaration.
    scope: Scope<Name, usize>,
    declared: FxHashSet<Name>,
    labels: FxHashSet<Name>,
    nesting: usize,
    /// The first thing found wrong.
    complaint: Option<(Span, String)>,
}

impl Verifier<'_> {
    fn function(&mut self, parameters: &[Name], body: &Expr) {
        for &parameter in parameters {
            self.declare(parameter, body.span);
        }
        if self.variables == Variables::Assigned {
            for_each_expr(body, |expr| match (&*expr.form, expr.own_label()) {
                (ExprForm::Assign { name, .. }, _) => self.scope.bind(*name, 0),
                (_, Some(label)) if !self.labels.insert(label) => {
                    self.check(expr.span, Err(format!("the label {label} is defined twice")));
                }
                _ => {}
            });
        }
        self.visit_expr(body);
    }

    fn nested(
        &mut self,
        scope: Scope<Name, usize>,
        itself: Option<Name>,
        parameters: &[Name],
        body: &Expr,
    ) {
        let outer = std::mem::replace(&mut self.scope, scope);
        itself.into_iter().for_each(|name| self.declare(name, body.span));
        self.nesting += 1;
        self.function(parameters, body);
        self.nesting -= 1;
        self.scope = outer;
    }

    fn declare(&mut self, name: Name, span: Span) {
        if self.variables == Variables::DeclaredOnce && !self.declared.insert(name) {
            self.check(span, Err(format!("{name} is declared twice")));
        }
        self.scope.bind(name, self.nesting);
    }

    fn nesting_of(&self, name: Name) -> Result<usize, String> {
        self.scope.lookup(&name).copied().ok_or_else(|| format!("{name} is not in scope"))
    }

    fn check(&mut self, span: Span, result: Result<(), String>) {
        self.complaint = self.complaint.take().or(result.err().map(|message| (span, message)));
    }

    /// Checks one node, apart from its children.
    fn check_form(&self, form: &ExprForm) -> Result<(), String> {
        let label_exists = |label: &Name| match self.labels.contains(label) {
            true => Ok(()),
            false => Err(format!("there is no label {label}")),
        };
        match form {
            ExprForm::Local { name } => self.nesting_of(*name).map(drop),
            ExprForm::Closure { captures, .. } => {
                captures.iter().try_for_each(|&name| self.nesting_of(name).map(drop))
            }
            ExprForm::Assign { name, .. } if self.nesting_of(*name)? != self.nesting => {
                Err(format!("{name} is captured, so it cannot be assigned"))
            }
            ExprForm::Declare { name, .. } => Err(format!("{name} is declared outside a block")),
            ExprForm::Address { name } => self.symbols.check_address(*name),
            ExprForm::Primitive { operation: Operation::Call, .. } => {
                Err("a call is a form of its own, not a primitive".to_owned())
            }
            ExprForm::Primitive { operation, operands } => {
                self.symbols.check_operation(*operation, operands.len())
            }
            ExprForm::Call { function, arguments } | ExprForm::TailCall { function, arguments } => {
                match *function.form {
                    ExprForm::Address { name } => self.symbols.check_call(name, arguments.len()),
                    _ => Ok(()),
                }
            }
            ExprForm::Graph { blocks } => check_entry(blocks),
            ExprForm::Jump { label } => label_exists(label),
            ExprForm::Branch { then, otherwise, .. } => {
                label_exists(then).and(label_exists(otherwise))
            }
            _ => Ok(()),
        }
    }
}

impl Visit<'_> for Verifier<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        self.check(expr.span, self.check_form(&expr.form));
        match &*expr.form {
            ExprForm::Block { items } => {
                let outer = self.scope.clone();
                for item in items {
                    if let ExprForm::Declare { name, value } = &*item.form {
                        self.visit_expr(value);
                        self.declare(*name, item.span);
                    } else {
                        self.visit_expr(item);
                    }
                }
                self.scope = outer;
            }
            ExprForm::Lambda { name, parameters, body } => {
                self.nested(self.scope.clone(), Some(*name), parameters, body);
            }
            ExprForm::Closure { name, captures, parameters, body } => {
                let mut scope = Scope::default();
                captures.iter().for_each(|&capture| scope.bind(capture, self.nesting));
                self.nested(scope, Some(*name), parameters, body);
            }
            ExprForm::Code { parameters, body, .. } => {
                self.nested(Scope::default(), None, parameters, body)
            }
            _ => walk_expr(self, expr),
        }
    }
}

fn check_entry(blocks: &[Expr]) -> Result<(), String> {
    let entry = blocks.first().and_then(Expr::own_label).ok_or("there are no blocks")?;
    let mut is_target = false;
    for block in blocks {
        for_each_expr(block, |expr| match *expr.form {
            ExprForm::Jump { label } => is_target |= label == entry,
            ExprForm::Branch { then, otherwise, .. } => {
                is_target |= [then, otherwise].contains(&entry);
            }
            _ => {}
        });
    }
    if is_target { Err(format!("nothing may jump to the entry, {entry}")) } else { Ok(()) }
}
