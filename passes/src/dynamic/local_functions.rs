//! What closure conversion has to know about local functions.

use indexmap::IndexSet;
use nanopass::Name;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use splc_irs::dynamic::named::*;

/// Variables, in the order of their first use.
pub type Variables = IndexSet<Name, FxBuildHasher>;

#[derive(Default)]
pub struct LocalFunctions {
    /// The variables that each one uses but does not bind.
    pub free: FxHashMap<Name, Variables>,
    /// Those that are mentioned other than in a call with the right number of arguments.
    pub escaping: FxHashSet<Name>,
    arities: FxHashMap<Name, usize>,
    /// How many local functions surround the binding of each variable, if any do.
    depths: FxHashMap<Name, usize>,
    /// The free variables so far of each function that is being visited.
    open: Vec<Variables>,
}

impl LocalFunctions {
    pub fn of(program: &Program) -> LocalFunctions {
        let mut functions = LocalFunctions::default();
        functions.visit_program(program);
        functions
    }

    fn bind(&mut self, name: Name) {
        if !self.open.is_empty() {
            self.depths.insert(name, self.open.len());
        }
    }

    fn mention(&mut self, name: Name) {
        if self.depths.get(&name).copied().unwrap_or(0) < self.open.len() {
            self.open.last_mut().map(|free| free.insert(name));
        }
    }
}

impl Visit<'_> for LocalFunctions {
    fn visit_local_function(&mut self, function: &LocalFunction) {
        self.open.push(Variables::default());
        function.parameters.iter().for_each(|&parameter| self.bind(parameter));
        self.visit_expr(&function.body);
        let free = self.open.pop().unwrap_or_default();
        free.iter().for_each(|&name| self.mention(name));
        self.free.insert(function.name, free);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match &*expr.form {
            ExprForm::Local { name } => {
                self.mention(*name);
                self.escaping.extend(self.arities.contains_key(name).then_some(name));
            }
            ExprForm::Call { function, arguments } => {
                if let ExprForm::Local { name } = *function.form
                    && self.arities.get(&name) == Some(&arguments.len())
                {
                    self.mention(name);
                    return arguments.iter().for_each(|argument| self.visit_expr(argument));
                }
            }
            ExprForm::Declare { name, .. } => self.bind(*name),
            ExprForm::Group { functions } => {
                for function in functions {
                    self.bind(function.name);
                    self.arities.insert(function.name, function.parameters.len());
                }
            }
            _ => {}
        }
        walk_expr(self, expr);
    }
}
